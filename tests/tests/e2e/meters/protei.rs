use meterc_tests::Script;
use protei::{BaudRate, Date, DeviceType, EventFlags, Framing, Model, Protei};

use super::{assert_says, settings, time};

/// Water, address 1, 9600 baud, written on Wednesday 2021-06-02 at 09:30:15.
const SETTINGS: &str = "01 03 0A 0107 0F03 091E 0203 1506";

fn meter(address: u8) -> (Script, Protei<Script>) {
    let line = Script::serial(Protei::SERIAL);
    let meter = Protei::new(&line.bus(Framing::Rtu), address);
    (line, meter)
}

#[tokio::test]
async fn the_reading_goes_low_word_first_and_comes_with_the_events() {
    let (line, meter) = meter(1);
    line.frame("01 03 2000 0003 0E0B", "01 03 06 E240 0001 0001 A738");
    assert_fields!(meter.current().await.unwrap(), {
        reading: 123_456, events: EventFlags::MAGNET, flags_may_be_lost: false,
    });
    assert_eq!(settings(&line), ["9600 8N2"]);
}

#[tokio::test]
async fn a_reading_that_needed_a_retry_says_that_a_flag_may_be_lost() {
    let (line, meter) = meter(1);
    line.rtu("01 03 2000 0003", "").rtu("01 03 2000 0003", "01 03 06 E240 0001 0000");
    assert_fields!(meter.current().await.unwrap(), {
        reading: 123_456, events: EventFlags::empty(), flags_may_be_lost: true,
    });
}

#[tokio::test]
async fn each_block_of_parameters_is_read_whole() {
    let (line, meter) = meter(1);
    line.rtu("01 03 0000 0004", "01 03 08 0067 4D21 0F11 1503")
        .rtu("01 03 0100 0007", "01 03 0E 0006 0430 0050 1CC5 0020 0602 0015")
        .rtu("01 03 0200 0005", SETTINGS);
    assert_fields!(meter.firmware().await.unwrap(), {
        firmware_version: 103,
        firmware_id: 0x4D21,
        build_number: 17,
        build_date: Some(Date::constant(2021, 3, 15)),
    });
    assert_fields!(meter.factory().await.unwrap(), {
        model: Model::Protei50,
        k_factor: 1072,
        threshold: 80,
        serial_number: 2_104_517,
        factory_date: Some(Date::constant(2021, 6, 2)),
    });
    assert_fields!(meter.settings().await.unwrap(), {
        device_type: DeviceType::Water,
        network_address: 1,
        baud_rate: BaudRate::Baud9600,
        changed_at: time("2021-06-02T09:30:15"),
    });
}

#[tokio::test]
async fn one_field_is_read_with_its_whole_block() {
    let (line, meter) = meter(1);
    line.rtu("01 03 0100 0007", "01 03 0E 0001 06F8 0014 1CC5 0020 0000 0000");
    assert_eq!(meter.serial_number().await.unwrap(), 2_104_517);
}

#[tokio::test]
async fn a_change_reads_the_block_stamps_it_and_writes_it_whole() {
    let (line, meter) = meter(1);
    // Cold water is 0x16, and the stamp is Sunday (7) 2026-12-20 14:05:30.
    line.rtu("01 03 0200 0005", SETTINGS)
        .rtu("01 10 0200 0005 0A 0116 1E03 0E05 1407 1A0C", "01 10 0200 0005");
    meter.set_device_type(DeviceType::ColdWater).await.unwrap();
    line.finish();
}

#[tokio::test]
async fn the_link_follows_a_new_address_and_speed() {
    let (line, meter) = meter(1);
    line.rtu("01 03 0200 0005", SETTINGS)
        .rtu("01 10 0200 0005 0A 0907 1E03 0E05 1407 1A0C", "01 10 0200 0005")
        .rtu("09 03 0200 0005", "09 03 0A 0907 1E03 0E05 1407 1A0C")
        .rtu("09 10 0200 0005 0A 0907 1E01 0E05 1407 1A0C", "09 10 0200 0005")
        .rtu("09 03 2000 0003", "09 03 06 0007 0000 0000");
    meter.set_network_address(9).await.unwrap();
    meter.set_baud_rate(BaudRate::Baud2400).await.unwrap();
    assert_eq!(meter.current().await.unwrap().reading, 7);
    assert_eq!(settings(&line)[3..], ["9600 8N2", "2400 8N2"]);
}

#[tokio::test]
async fn address_0_reads_from_the_real_address_and_cannot_write() {
    let (line, meter) = meter(0);
    line.rtu("00 03 0200 0005", SETTINGS)
        .rtu("00 03 0200 0005", SETTINGS)
        .rtu("00 10 0200 0005 0A 0106 1E03 0E05 1407 1A0C", "01 90 01");
    assert_eq!(meter.network_address().await.unwrap(), 1);
    let error = meter.set_device_type(DeviceType::HotWater).await.unwrap_err();
    assert_says(error, "exception 1: unknown command, or a write to address 0");
    line.finish();
}

#[tokio::test]
async fn a_meter_whose_own_address_is_0_is_written_there() {
    let (line, meter) = meter(0);
    line.rtu("00 03 0200 0005", "00 03 0A 0007 0F03 091E 0203 1506")
        .rtu("00 10 0200 0005 0A 0006 1E03 0E05 1407 1A0C", "00 10 0200 0005");
    meter.set_device_type(DeviceType::HotWater).await.unwrap();
    line.finish();
}
