//! A download ends by reading row 1 again, to see that no record was added meanwhile.

use meterc_tests::{Script, hex};
use ultramag::{Parameter, Records, Transition};

use super::meter;
use crate::meters::{settings, time};

const TOTALS: &str = "4126 6751 0000 0000  4141 80B7 4000 0000";

fn select(line: &Script, archive: u16) -> &Script {
    line.rtu(&format!("01 10 012F 0001 02 {archive:04X}"), "01 10 012F 0001")
}

fn seek(line: &Script, row: u16) -> &Script {
    line.rtu(&format!("01 10 0131 0001 02 {row:04X}"), "01 10 0131 0001")
}

fn row<'a>(line: &'a Script, row: u16, record: &str) -> &'a Script {
    let size = hex(record).len();
    seek(line, row)
        .rtu(&format!("01 04 0141 {:04X}", size / 2), &format!("01 04 {size:02X} {record}"))
}

fn hour(hour: u8) -> String {
    format!("140C 1A{hour:02X}  4398 4000  4108 0000  {TOTALS}")
}

async fn newest<R>(line: &Script, download: Records<Script, R>, archive: u16, record: &str) -> R {
    row(row(select(line, archive), 1, record), 1, record);
    let mut records = download.last(1).try_collect().await.unwrap();
    line.finish();
    assert_eq!(records.len(), 1);
    records.remove(0)
}

#[tokio::test]
async fn the_archive_is_selected_once_and_its_rows_come_oldest_first() {
    let (line, meter) = meter();
    select(&line, 1);
    for (number, record) in [(1, hour(14)), (2, hour(13)), (1, hour(14))] {
        row(&line, number, &record);
    }
    let [older, newer] = &meter.hourly().last(2).try_collect().await.unwrap()[..] else { panic!() };
    assert_eq!(older.time, time("2026-12-20T13:00"));
    assert_fields!(newer, {
        time: time("2026-12-20T14:00"),
        pressure: 304.5,
        temperature: 8.5,
        working_volume: 734_120.5,
        standard_volume: 2_294_126.5,
    });
    line.finish();
}

#[tokio::test]
async fn a_daily_record_has_36_bytes() {
    let (line, meter) = meter();
    let record = format!("140C 1A0A  4398 4000  4108 0000  43C0 0000  4496 0000  {TOTALS}");
    assert_fields!(newest(&line, meter.daily(), 2, &record).await, {
        time: time("2026-12-20T10:00"),
        pressure: 304.5,
        temperature: 8.5,
        day_working_volume: 384.0,
        day_standard_volume: 1200.0,
        working_volume: 734_120.5,
        standard_volume: 2_294_126.5,
    });
}

#[tokio::test]
async fn a_monthly_record_has_28_bytes() {
    let (line, meter) = meter();
    let record = format!("010C 1A0A  4634 0000  470C A000  {TOTALS}");
    assert_fields!(newest(&line, meter.monthly(), 3, &record).await, {
        time: time("2026-12-01T10:00"),
        month_working_volume: 11520.0,
        month_standard_volume: 36000.0,
        working_volume: 734_120.5,
        standard_volume: 2_294_126.5,
    });
}

#[tokio::test]
async fn an_alarm_has_16_bytes() {
    let (line, meter) = meter();
    let record = "140C 1A0E 051E  0301  3FD0 0000 0000 0000";
    assert_fields!(newest(&line, meter.alarms(), 4, record).await, {
        time: time("2026-12-20T14:05:30"), code: 3, transition: Transition::Began, value: 0.25,
    });
}

#[tokio::test]
async fn a_change_has_22_bytes_and_names_its_parameter() {
    let (line, meter) = meter();
    let record = "140C 1A0E 0504  3FE6 0000 0000 0000  3FE8 0000 0000 0000";
    assert_fields!(newest(&line, meter.changes(), 5, record).await, {
        time: time("2026-12-20T14:05"),
        parameter: Parameter::GasDensity,
        old_value: 0.6875,
        new_value: 0.75,
    });
}

#[tokio::test]
async fn exception_2_or_a_blank_row_is_the_end() {
    let blank = |byte: &str| format!("01 04 1C {}", byte.repeat(28));
    for end in ["01 84 02".into(), blank("00"), blank("FF")] {
        let (line, meter) = meter();
        row(select(&line, 1), 1, &hour(14));
        row(seek(&line, 2).rtu("01 04 0141 000E", &end), 1, &hour(14));
        assert_eq!(meter.hourly().try_collect().await.unwrap().len(), 1, "{end}");
        line.finish();
    }
}

#[tokio::test]
async fn row_1_coming_round_again_is_the_end() {
    let (line, meter) = meter();
    select(&line, 1);
    // The highest row shows that the meter never says "no more", and row 3 that row 2 is no twin.
    for number in [1, 2, 0xFFFF, 3, 1] {
        row(&line, number, &hour(14));
    }
    assert_eq!(meter.hourly().try_collect().await.unwrap().len(), 1);
    line.finish();
}

#[tokio::test]
async fn a_download_can_run_at_19200_baud_and_then_restores_2400() {
    let (line, meter) = meter();
    line.rtu("01 10 0191 0002 04 0000 4B00", "01 10 0191 0002");
    row(row(select(&line, 1), 1, &hour(14)), 1, &hour(14))
        .rtu("01 10 0191 0002 04 0000 0960", "01 10 0191 0002")
        .rtu("01 04 0191 0002", "01 04 04 0000 0960");
    assert_eq!(meter.hourly().speed_up().last(1).try_collect().await.unwrap().len(), 1);
    meter.baud_rate().await.unwrap();
    assert_eq!(settings(&line), [&["2400 8N1"], &["19200 8N1"; 6][..], &["2400 8N1"]].concat());
}
