//! What `sets` changes, and the clock.

use std::time::Duration;

use meterc_runtime::{Parity, SerialSettings, StopBits, Transport};
use meterc_simulator::{Simulator, Table};
use tokio::time::sleep;

use crate::bench::{Client, Probe, device, meter};
use crate::frames::{ALARMS, ALARMS_REPLY, alarmed};

#[tokio::test(start_paused = true)]
async fn a_new_address_or_parity_holds_after_the_acknowledgement() {
    let meter = meter(&device("izm-flow"));
    meter.grant("setup").unwrap();
    let mut probe = Probe::new(&Simulator::new([meter.clone()])).await;
    assert_eq!(probe.frame("01 10 04 08 00 01 02 00 11 22 D4").await, "01 10 04 08 00 01 81 3B");
    assert_eq!(probe.frame("01 03 04 04 00 01 C4 FB").await, "");
    assert_eq!(probe.frame("11 10 04 0A 00 01 02 00 02 AF 3B").await, "11 10 04 0A 00 01 22 6B");
    assert_eq!(probe.frame("11 03 04 04 00 01 C6 6B").await, "");
    probe.transport.configure(SerialSettings::new(19200, Parity::Even, StopBits::One)).unwrap();
    assert_eq!(probe.frame("11 03 04 04 00 01 C6 6B").await, "11 03 02 00 70 78 63");
    assert_eq!(meter.address(), 17);
}

#[tokio::test(start_paused = true)]
async fn a_raised_speed_lapses_after_a_silence() {
    let (meter, simulator) = alarmed();
    let mut probe = Probe::new(&simulator).await;
    let slow = probe.transport.serial().unwrap();
    assert_eq!(
        probe.frame("01 10 01 91 00 02 04 00 00 4B 00 00 6F").await,
        "01 10 01 91 00 02 11 D9"
    );
    assert_eq!(probe.frame(ALARMS).await, "");
    probe.transport.configure(slow.with_baud(19200)).unwrap();
    sleep(Duration::from_secs(119)).await;
    assert_eq!(probe.frame(ALARMS).await, ALARMS_REPLY);
    sleep(Duration::from_secs(120)).await;
    assert_eq!(probe.frame(ALARMS).await, "");
    probe.transport.configure(slow).unwrap();
    assert_eq!(probe.frame(ALARMS).await, ALARMS_REPLY);
    assert_eq!(meter.get("baud_rate").unwrap(), "baud_2400");
}

#[tokio::test(start_paused = true)]
async fn every_field_of_the_clock_ticks_from_the_time_that_one_was_given() {
    let (meter, client) = Client::of(&device("piterflow-sv"));
    let mut session = client.unlock("pass", "1234").await.unwrap();
    client.write(Some(&mut session), "rtc_bcd", "2030-01-31T23:59:00").await.unwrap();
    sleep(Duration::from_secs(90)).await;
    for path in ["clock", "rtc", "rtc_bcd"] {
        assert_eq!(client.read(path).await, "2030-02-01T00:00:30");
    }
    meter.set_registers(Table::Holding, 595, &[0x0D1A, 0x0E14, 0x1E05]).unwrap();
    sleep(Duration::from_secs(1)).await;
    assert!(meter.get("rtc").unwrap_err().to_string().contains("2026-13-20"));
    assert_eq!(meter.get("clock").unwrap(), "2030-02-01T00:00:31");
}
