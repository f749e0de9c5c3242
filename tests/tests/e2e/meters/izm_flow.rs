use std::time::Duration;

use izm_flow::{
    BaudRate, FlowUnit, Framing, HighErrors, IzmFlow, LineParity, LowErrors, Qualified, VolumeUnit,
};
use meterc_tests::Script;

use super::{assert_says, settings};

fn meter(address: u8) -> (Script, IzmFlow<Script>) {
    let line = Script::serial(IzmFlow::SERIAL);
    let meter = IzmFlow::new(&line.bus(Framing::Rtu), address);
    (line, meter)
}

fn enable(line: &Script) -> &Script {
    line.rtu("01 10 04FF 0001 02 0001", "01 10 04FF 0001")
}

fn disable(line: &Script) -> &Script {
    line.rtu("01 10 04FF 0001 02 0000", "01 10 04FF 0001")
}

#[tokio::test]
async fn the_flow_comes_with_its_errors_in_one_request_and_then_its_unit() {
    let (line, meter) = meter(1);
    line.frame("01 03 0100 0005 8435", "01 03 0A 4145 70A4 FFFF 0000 0000 9BC1")
        .rtu("01 03 0730 0001", "01 03 02 8003");
    assert_fields!(meter.current().await.unwrap(), {
        flow: Qualified::Good(12.34),
        errors_high: HighErrors::empty(),
        errors_low: LowErrors::empty(),
        flow_unit: FlowUnit::LitresPerHour,
    });
    line.finish();
}

#[tokio::test]
async fn any_error_bit_but_range_and_cut_off_makes_the_flow_unusable() {
    let (line, meter) = meter(1);
    for bit in 0..32 {
        let [high, low] = [1u32 << bit >> 16, 1 << bit & 0xFFFF];
        line.rtu("01 03 0100 0005", &format!("01 03 0A 4145 70A4 0000 {high:04X} {low:04X}"))
            .rtu("01 03 0730 0001", "01 03 02 0002");
        let expected = match high {
            1 | 2 | 4 => Qualified::Good(12.34),
            _ => Qualified::Unusable(12.34),
        };
        assert_eq!(meter.current().await.unwrap().flow, expected, "bit {bit}");
    }
}

#[tokio::test]
async fn error_bits_have_the_places_in_the_manuals_tables() {
    let (line, meter) = meter(1);
    line.rtu("01 03 0100 0005", "01 03 0A 0000 0000 0000 8084 1241")
        .rtu("01 03 0730 0001", "01 03 02 0000");
    assert_fields!(meter.current().await.unwrap(), {
        errors_high: HighErrors::NOT_READY | HighErrors::WEAK_SIGNAL | HighErrors::CUT_OFF,
        errors_low: LowErrors::EMPTY_PIPE
            | LowErrors::PROGRAM_CORRUPT
            | LowErrors::ARITHMETIC_ERROR
            | LowErrors::SENSOR_FAULT,
        flow_unit: FlowUnit::CubicMetresPerSecond,
    });
}

#[tokio::test]
async fn the_totals_are_big_endian_and_their_unit_is_one_register() {
    let (line, meter) = meter(1);
    line.rtu(
        "01 03 0119 0010",
        "01 03 20  4028 AE14 7AE1 47AE  40E7 8AF8 0000 0000  4039 8000 0000 0000  40E7 8E28 0000 0000",
    )
    .rtu("01 03 012D 0002", "01 03 04 00D6 9E30")
    .rtu("01 03 0740 0001", "01 03 02 0001");
    assert_fields!(meter.totals().await.unwrap(), {
        volume_net: 12.34,
        volume_forward: 48215.75,
        volume_reverse: 25.5,
        volume_absolute: 48241.25,
        accumulation_time: 14_065_200,
        volume_unit: VolumeUnit::Litres,
    });
    line.finish();
}

#[tokio::test]
async fn the_settings_decode_with_100_ms_between_requests() {
    let (line, meter) = meter(1);
    line.rtu("01 03 0504 0006", "01 03 0C 4248 0000 428C 0000 3E80 0000")
        .rtu("01 03 0404 0004", "01 03 08 0070 000E 0009 07E6")
        .rtu("01 03 0408 0003", "01 03 06 0001 000A 0001")
        .rtu("01 03 04FF 0001", "01 03 02 0001");
    assert_fields!(meter.sensor().await.unwrap(), { pipe_diameter: 50.0, flow_max: 70.0, flow_min: 0.25 });
    assert_fields!(meter.identification().await.unwrap(), {
        firmware_version: 112, manufacture_day: 14, manufacture_month: 9, manufacture_year: 2022,
    });
    assert_fields!(meter.communication().await.unwrap(), {
        network_address: 1, baud_rate: BaudRate::Baud115200, parity: LineParity::Odd,
    });
    assert_eq!(meter.control().await.unwrap().write_enable, 1);
    for pair in line.sent().windows(2) {
        assert!(pair[1].0 - pair[0].0 >= Duration::from_millis(100));
    }
}

#[tokio::test]
async fn a_read_at_address_0_is_answered_from_the_real_address() {
    let (line, meter) = meter(0);
    line.rtu("00 03 0408 0001", "11 03 02 0011");
    assert_eq!(meter.network_address().await.unwrap(), 17);
}

#[tokio::test]
async fn writes_are_enabled_before_and_disabled_after() {
    let (line, meter) = meter(1);
    enable(&line)
        .rtu("01 10 0504 0002 04 42A0 0000", "01 10 0504 0002")
        // The unit is the low byte, and the high one is kept.
        .rtu("01 03 0730 0001", "01 03 02 8002")
        .rtu("01 10 0730 0001 02 8001", "01 10 0730 0001")
        .rtu("01 10 012D 0002 04 0001 E240", "01 10 012D 0002");
    disable(&line);
    let mut setup = meter.unlock_setup().await.unwrap();
    setup.set_pipe_diameter(80.0).await.unwrap();
    setup.set_flow_unit(FlowUnit::LitresPerSecond).await.unwrap();
    setup.set_accumulation_time(123_456).await.unwrap();
    setup.lock().await.unwrap();
    line.finish();
}

#[tokio::test]
async fn writes_are_disabled_after_a_failure_too() {
    let (line, meter) = meter(1);
    disable(enable(&line).rtu("01 10 0504 0002 04 42A0 0000", "01 90 04"));
    let mut setup = meter.unlock_setup().await.unwrap();
    assert_says(setup.set_pipe_diameter(80.0).await.unwrap_err(), "the meter has malfunctioned");
    line.finish();
}

#[tokio::test]
async fn resetting_the_totals_writes_1_to_0x741() {
    let (line, meter) = meter(1);
    disable(enable(&line).rtu("01 10 0741 0001 02 0001", "01 10 0741 0001"));
    let mut setup = meter.unlock_setup().await.unwrap();
    setup.reset_totals().await.unwrap();
    setup.lock().await.unwrap();
    line.finish();
}

#[tokio::test]
async fn an_unacknowledged_reset_is_not_sent_again() {
    let (line, meter) = meter(1);
    disable(enable(&line).rtu("01 10 0741 0001 02 0001", ""));
    let mut setup = meter.unlock_setup().await.unwrap();
    assert_says(setup.reset_totals().await.unwrap_err(), "outcome unknown");
    line.finish();
}

#[tokio::test]
async fn the_link_follows_a_new_address_speed_and_parity() {
    let (line, meter) = meter(1);
    enable(&line)
        .rtu("01 10 0408 0001 02 0011", "01 10 0408 0001")
        .rtu("11 03 0409 0001", "11 03 02 0007")
        .rtu("11 10 0409 0001 02 0006", "11 10 0409 0001")
        .rtu("11 10 040A 0001 02 0002", "11 10 040A 0001")
        .rtu("11 10 04FF 0001 02 0000", "11 10 04FF 0001");
    let mut setup = meter.unlock_setup().await.unwrap();
    assert_says(setup.set_network_address(248).await.unwrap_err(), "from 1 to 247");
    setup.set_network_address(17).await.unwrap();
    setup.set_baud_rate(BaudRate::Baud9600).await.unwrap();
    setup.set_parity(LineParity::Even).await.unwrap();
    setup.lock().await.unwrap();
    assert_eq!(settings(&line)[3..], ["19200 8N2", "9600 8N2", "9600 8E1"]);
}
