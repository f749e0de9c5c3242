//! The main faults again, through a real serial device, on tokio and blocking alike.
//!
//! Timeouts are long where a reply must come and short only where none will, so that a busy machine
//! cannot fail a test.

use std::time::Duration;

use meterc_runtime::{
    Blocking, Bus, ErrorKind, Framing, LinkError, Meter, Options, Tokio, Transport, Wait,
};
use meterc_simulator::{Fault, Pty, Simulator};
use meterc_tests::hex;

use crate::gauge::{DEVICE, PROFILE, ms, read, write};

fn line(framing: Framing) -> (Simulator, Pty, meterc_simulator::Meter) {
    let meter = meterc_simulator::Meter::new(DEVICE.clone(), 1);
    meter.set("total", "0x11112222").unwrap();
    meter.set("energy", "0x3333444455556666").unwrap();
    let simulator = Simulator::new([meter.clone()]).framing(framing);
    let pty = simulator.pty().unwrap();
    (simulator, pty, meter)
}

fn patient<T: Transport>(bus: &Bus<T>) -> Meter<T> {
    Meter::new(bus, 1, *PROFILE, Options::new().timeout(Duration::from_secs(20)))
}

fn hasty<T: Transport>(bus: &Bus<T>) -> Meter<T> {
    Meter::new(bus, 1, *PROFILE, Options::new().timeout(ms(20)).retries(0))
}

/// Two reads of one shape, which a stack that is one reply behind gets wrong.
async fn assert_reads_right<T: Transport>(bus: &Bus<T>, what: &str) {
    assert_eq!(read(&patient(bus), 3, 2).await, Ok(hex("3333 4444")), "{what}");
    assert_eq!(read(&patient(bus), 1, 2).await, Ok(hex("1111 2222")), "{what}");
}

async fn survives_faults<T: Transport>(bus: &Bus<T>, simulator: &Simulator) {
    let faults = [
        Fault::Corrupt,
        Fault::StrayBefore(5),
        Fault::StrayAfter(5),
        Fault::Split(ms(25)),
        Fault::OtherUnit,
        Fault::Exception(6),
        Fault::Echo,
    ];
    for fault in faults {
        simulator.inject(fault, 1);
        assert_reads_right(bus, &format!("{fault:?}")).await;
    }
    simulator.inject(Fault::Late(ms(700)), 1);
    let late = read(&hasty(bus), 1, 2).await;
    assert!(late.is_err() || late == Ok(hex("1111 2222")));
    assert_reads_right(bus, "a late reply").await;
}

#[tokio::test]
async fn tokio_returns_right_values_through_faults() {
    for framing in [Framing::Rtu, Framing::Ascii] {
        let (simulator, pty, _) = line(framing);
        let bus = Bus::new(Tokio::serial(pty.path(), PROFILE.link.serial), framing);
        survives_faults(&bus, &simulator).await;
        simulator.inject(Fault::Late(ms(200)), 1);
        let _ = tokio::time::timeout(ms(30), read(&patient(&bus), 1, 2)).await;
        assert_reads_right(&bus, "a dropped future").await;
    }
}

#[test]
fn blocking_returns_right_values_through_faults() {
    let (simulator, pty, _) = line(Framing::Rtu);
    survives_faults(
        &Bus::new(Blocking::serial(pty.path(), PROFILE.link.serial), Framing::Rtu),
        &simulator,
    )
    .wait();
}

#[test]
fn threads_share_a_blocking_bus() {
    let (_, pty, _) = line(Framing::Rtu);
    let bus = Bus::new(Blocking::serial(pty.path(), PROFILE.link.serial), Framing::Rtu);
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| (0..10).for_each(|_| assert_reads_right(&bus, "shared").wait()));
        }
    });
}

#[tokio::test]
async fn an_echo_does_not_confirm_a_write_that_the_meter_never_heard() {
    let (simulator, pty, meter) = line(Framing::Rtu);
    let bus = Bus::serial(pty.path(), PROFILE.link.serial).unwrap();
    simulator.inject(Fault::Echo, u64::MAX);
    write(&patient(&bus), "mode", 5).await.unwrap();
    simulator.inject(Fault::LoseRequest, u64::MAX);
    write(&hasty(&bus), "mode", 7).await.unwrap_err();
    assert_eq!(meter.get("mode").unwrap(), "5");
}

#[tokio::test]
async fn an_unplugged_port_is_an_error_and_is_opened_again_when_it_returns() {
    let (simulator, pty, _) = line(Framing::Rtu);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ttyUSB0").display().to_string();
    std::os::unix::fs::symlink(pty.path(), &path).unwrap();
    let bus = Bus::serial(&path, PROFILE.link.serial).unwrap();
    assert_reads_right(&bus, "plugged in").await;

    std::fs::remove_file(&path).unwrap();
    drop(pty);
    let error = read(&patient(&bus), 1, 2).await.unwrap_err();
    assert_eq!(*error.kind(), ErrorKind::Link(LinkError::Missing(path.clone())));

    let pty = simulator.pty().unwrap();
    std::os::unix::fs::symlink(pty.path(), &path).unwrap();
    assert_reads_right(&bus, "plugged in again").await;
}

#[tokio::test]
async fn a_port_is_busy_while_it_is_open_and_free_afterwards() {
    let (_, pty, _) = line(Framing::Rtu);
    for _ in 0..2 {
        let bus = Bus::serial(pty.path(), PROFILE.link.serial).unwrap();
        assert_eq!(
            Bus::serial(pty.path(), PROFILE.link.serial).unwrap_err(),
            LinkError::Busy(pty.path().into())
        );
        assert_reads_right(&bus, "after a second program tried the port").await;
    }
}
