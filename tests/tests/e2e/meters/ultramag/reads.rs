use ultramag::{BaudRate, FlowBasis};

use super::meter;
use crate::meters::{assert_says, settings, time};

#[tokio::test]
async fn the_manuals_alarm_frames_give_3200000() {
    let (line, meter) = meter();
    line.frame("01 04 01 1B 00 04 80 32", "01 04 08 03 02 00 00 00 00 00 00 47 D8");
    assert_eq!(meter.alarm_digits().await.unwrap(), [3, 2, 0, 0, 0, 0, 0]);
    assert_eq!(settings(&line), ["2400 8N1"]);
}

#[tokio::test]
async fn the_current_values_are_read_across_their_gaps() {
    let (line, meter) = meter();
    line.rtu(
        "01 04 0001 002B",
        "01 04 56  0014 000C 07EA 000E 0005 001E  FFFF  4030 0000 0000 0000  4049 0000 0000 0000
         4073 0800 0000 0000  4021 0000 0000 0000  FFFF FFFF FFFF FFFF FFFF FFFF FFFF FFFF
         4009 0000 0000 0000  4141 80B7 4000 0000  4126 6751 0000 0000",
    )
    .rtu("01 04 011B 0004", "01 04 08 0102 0304 0506 07FF");
    assert_fields!(meter.current().await.unwrap(), {
        clock: time("2026-12-20T14:05:30"),
        working_flow: 16.0,
        standard_flow: 50.0,
        pressure: 304.5,
        temperature: 8.5,
        correction_factor: 3.125,
        standard_volume: 2_294_126.5,
        working_volume: 734_120.5,
        alarm_digits: [1, 2, 3, 4, 5, 6, 7],
    });
}

#[tokio::test]
async fn the_configuration_takes_one_request() {
    let (line, meter) = meter();
    line.rtu(
        "01 04 005F 0030",
        "01 04 60  3FE8 0000 0000 0000  3FC0 0000 0000 0000  3FEC 0000 0000 0000  4024 0000 0000 0000
         4059 0000 0000 0000  3FE0 0000 0000 0000  405B 8000 0000 0000  3FD0 0000 0000 0000
         4082 C000 0000 0000  405E 0000 0000 0000  FFFF FFFF FFFF FFFF  4087 9800 0000 0000",
    );
    assert_fields!(meter.configuration().await.unwrap(), {
        gas_density: 0.75,
        carbon_dioxide: 0.125,
        nitrogen: 0.875,
        substitute_temperature: 10.0,
        substitute_max_flow: 100.0,
        substitute_min_flow: 0.5,
        max_flow: 110.0,
        min_flow: 0.25,
        substitute_pressure_high: 600.0,
        substitute_pressure_low: 120.0,
        atmospheric_pressure: 755.0,
    });
}

#[tokio::test]
async fn the_settings_decode_and_the_password_is_never_read() {
    let (line, meter) = meter();
    line.rtu("01 04 00C5 0007", "01 04 0E 000A 0019 0001 0002 001E FFFF 0014")
        .rtu("01 04 00F7 0001", "01 04 02 FFFD")
        .rtu("01 04 00F5 0001", "01 04 02 0001")
        .rtu("01 04 0191 0002", "01 04 04 0000 0960")
        .rtu("01 04 019D 0001", "01 04 02 0001");
    assert_fields!(meter.system().await.unwrap(), {
        contract_hour: 10,
        contract_day: 25,
        substitute_flow_basis: FlowBasis::Working,
        interventions: 2,
        measurement_period: 30,
        display_time: 20,
        clock_correction: -3,
    });
    assert_fields!(meter.communication().await.unwrap(), {
        network_address: 1, baud_rate: BaudRate::Baud2400,
    });
    assert!(meter.security().await.unwrap().password_set);
}

#[tokio::test]
async fn text_is_cp866_padded_with_zeros_or_spaces() {
    let (line, meter) = meter();
    line.rtu(
        "01 04 0259 001E",
        "01 04 3C  8E8E 8E20 83A0 A700 0000 0000 0000 0000 0000 0000 0000 0000 0000 0000 0000
         3031 3233 3435 3637 3839  842D 3120 2020 2020 2020  922D 3200 0000 0000 0000",
    );
    assert_fields!(meter.identification().await.unwrap(), {
        company_name: "ООО Газ",
        serial_number: "0123456789",
        pressure_sensor_number: "Д-1",
        temperature_sensor_number: "Т-2",
    });
}

#[tokio::test]
async fn exception_1_is_retried_and_exception_2_on_a_read_blames_the_address() {
    let (line, meter) = meter();
    line.rtu("01 04 005F 0004", "01 84 01")
        .rtu("01 04 005F 0004", "01 04 08 3FE8 0000 0000 0000")
        .rtu("01 04 005F 0004", "01 84 02");
    assert_eq!(meter.gas_density().await.unwrap(), 0.75);
    assert_says(meter.gas_density().await.unwrap_err(), "the address is outside the meter's map");
}
