use std::time::Duration;

use meterc_tests::Script;
use ultramag::BaudRate;

use super::meter;
use crate::meters::{assert_says, refusal, settings};

const DENSITY: &str = "01 10 005F 0004 08 3FE8 0000 0000 0000";
const VOLUME: &str = "01 10 004F 0004 08 408F 4000 0000 0000";

fn no_password(line: &Script) -> &Script {
    line.rtu("01 04 019D 0001", "01 04 02 0000")
}

fn enter<'a>(line: &'a Script, password: &str) -> &'a Script {
    line.rtu("01 04 019D 0001", "01 04 02 0001")
        .rtu(&format!("01 10 0199 0002 04 {password}"), "01 10 0199 0002")
}

/// The password is 123456.
fn unlock(line: &Script) -> &Script {
    enter(line, "0001 E240")
}

fn lock(line: &Script) -> &Script {
    enter(line, "0000 0000")
}

#[tokio::test]
async fn the_manuals_write_sets_the_working_volume() {
    let (line, meter) = meter();
    no_password(&line)
        .frame("01 10 00 4F 00 04 08 40 8F 40 00 00 00 00 00 D7 69", "01 10 00 4F 00 04 F0 1D");
    no_password(&line);
    let mut switch = meter.unlock_switch("").await.unwrap();
    switch.set_working_volume(1000.0).await.unwrap();
    switch.lock().await.unwrap();
    line.finish();
}

#[tokio::test]
async fn free_settings_need_no_password() {
    let (line, meter) = meter();
    let name = format!("01 10 0259 000F 1E 8E8E 8E20 83A0 A700 {}", "0000 ".repeat(11));
    line.rtu("01 10 00D1 0001 02 001E", "01 10 00D1 0001").rtu(&name, "01 10 0259 000F");
    meter.set_display_time(30).await.unwrap();
    meter.set_company_name("ООО Газ").await.unwrap();
    assert_says(meter.set_company_name("Gaz €").await.unwrap_err(), "CP866");
    line.finish();
}

#[tokio::test]
async fn the_password_opens_the_gas_and_the_clock_and_a_wrong_one_closes_them() {
    let (line, meter) = meter();
    unlock(&line)
        .rtu(DENSITY, "01 10 005F 0004")
        .rtu("01 10 0001 0006 0C 0014 000C 07EA 000E 0005 001E", "01 10 0001 0006");
    lock(&line);
    let mut access = meter.unlock_password("123456").await.unwrap();
    assert_says(access.set_gas_density(1.6).await.unwrap_err(), "from 0.5 to 1.5");
    access.set_gas_density(0.75).await.unwrap();
    access.set_clock(Script::LOCAL_TIME).await.unwrap();
    access.lock().await.unwrap();
    line.finish();
}

#[tokio::test]
async fn the_password_is_sent_again_after_60_seconds_of_silence() {
    let (line, meter) = meter();
    unlock(&line).rtu(DENSITY, "01 10 005F 0004");
    unlock(&line).rtu(DENSITY, "01 10 005F 0004");
    let mut access = meter.unlock_password("123456").await.unwrap();
    for silence in [50, 60] {
        line.advance(Duration::from_secs(silence));
        access.set_gas_density(0.75).await.unwrap();
    }
    line.finish();
}

/// The first refusal may come from a restart, so the meter is unlocked once more.
fn refuse(line: &Script, request: &str, unlock: fn(&Script) -> &Script) {
    unlock(line).rtu(request, "01 90 02");
    unlock(line).rtu(request, "01 90 02");
}

#[tokio::test]
async fn a_refused_gas_setting_blames_the_password_and_not_the_switch() {
    let (line, meter) = meter();
    refuse(&line, DENSITY, unlock);
    lock(&line);
    let mut access = meter.unlock_password("123456").await.unwrap();
    let error = access.set_gas_density(0.75).await.unwrap_err();
    assert_fields!(refusal(&error), { wrong_password: true, requires: None });
    line.finish();
}

#[tokio::test]
async fn a_refused_volume_blames_the_switch_and_the_password_only_if_one_is_set() {
    for password_set in [false, true] {
        let (line, meter) = meter();
        if password_set {
            refuse(&line, VOLUME, unlock);
            lock(&line);
        } else {
            refuse(&line, VOLUME, no_password);
            no_password(&line);
        }
        let mut switch = meter.unlock_switch("123456").await.unwrap();
        let error = switch.set_working_volume(1000.0).await.unwrap_err();
        assert_fields!(refusal(&error), {
            wrong_password: password_set, requires: Some("the programming switch open"),
        });
        line.finish();
    }
}

#[tokio::test]
async fn the_switch_opens_the_clock_correction_and_the_address_which_the_link_follows() {
    let (line, meter) = meter();
    unlock(&line)
        .rtu("01 10 00F7 0001 02 FFFD", "01 10 00F7 0001")
        .rtu("01 10 00F5 0001 02 000F", "01 10 00F5 0001")
        .rtu("0F 04 019D 0001", "0F 04 02 0001")
        .rtu("0F 10 0199 0002 04 0000 0000", "0F 10 0199 0002");
    let mut switch = meter.unlock_switch("123456").await.unwrap();
    switch.set_clock_correction(-3).await.unwrap();
    assert_says(switch.set_network_address(16).await.unwrap_err(), "from 1 to 15");
    switch.set_network_address(15).await.unwrap();
    switch.lock().await.unwrap();
    line.finish();
}

#[tokio::test]
async fn the_link_follows_19200_baud_and_its_fall_back_after_2_minutes() {
    let (line, meter) = meter();
    line.rtu("01 10 0191 0002 04 0000 4B00", "01 10 0191 0002")
        .rtu("01 04 0191 0002", "01 04 04 0000 4B00")
        .rtu("01 04 0191 0002", "01 04 04 0000 0960");
    meter.set_baud_rate(BaudRate::Baud19200).await.unwrap();
    line.advance(Duration::from_secs(110));
    assert_eq!(meter.baud_rate().await.unwrap(), BaudRate::Baud19200);
    line.advance(Duration::from_secs(120));
    assert_eq!(meter.baud_rate().await.unwrap(), BaudRate::Baud2400);
    assert_eq!(settings(&line), ["2400 8N1", "19200 8N1", "2400 8N1"]);
}
