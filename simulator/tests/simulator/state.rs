//! Starting values, values set from outside, and state files.

use std::time::Duration;

use meterc_simulator::{Meter, Table};

use crate::bench::{Client, described, device, meter};

const BARE: &str = "
identity: { field: model, is: 0x1708 }
types: { mode: { enum: { slow: 4, fast: 7 } } }
groups:
  all:
    fields:
      model:   { at: 0, type: u16 }
      version: { at: 1, type: u16 }
      hour:    { at: 2, type: u16, range: [200, 300] }
      density: { at: 3, type: f32, range: [0.5, 1.5] }
      mode:    { at: 5, type: mode }
      newer:   { at: 6, type: bcd16, when: { field: version, at_least: 500 } }
      power:   { at: 7, type: i16 }
      voltage: { at: 8, type: u16, scale_by: power, example: 230.25 }
      energy:  { at: 9, type: u64, scale: 0.001 }
      label:   { at: 13, type: string, length: 4 }
      spare:   { at: 15, type: i16, no_value: 0x8000 }
      phases:  { repeat: 2, stride: 2, fields: { current: { at: 20, type: f32 } } }
";

fn values<const N: usize>(meter: &Meter, paths: [&str; N]) -> [String; N] {
    paths.map(|path| meter.get(path).unwrap())
}

#[tokio::test(start_paused = true)]
async fn fields_without_an_example_get_values_that_the_description_allows() {
    let (meter, client) = Client::of(&described(BARE));
    client.meter.identify().await.unwrap();
    let paths = ["hour", "density", "mode", "voltage", "label"];
    assert_eq!(values(&meter, paths), ["250", "1", "slow", "230.25", "LABE"]);
    assert!(client.read("newer").await.parse::<u16>().is_ok());
    assert_ne!(meter.get("phases[0].current"), meter.get("phases[1].current"));
}

#[test]
fn the_clock_starts_at_the_hosts_time() {
    let meter = Meter::new(device("ultramag"), 1);
    let shown = crate::bench::time(&meter.get("clock").unwrap());
    assert!(shown.duration_until(jiff::ZonedDateTime::now().datetime()).as_secs().abs() < 3700);
}

#[test]
fn a_path_names_a_field_a_part_or_a_field_in_its_group() {
    let meter = meter(&device("piterflow-sv"));
    meter.set("current.events", "leak, magnet").unwrap();
    meter.set("journal_info.capacity", "0x10002").unwrap();
    assert_eq!(meter.registers(Table::Holding, 10513, 2).unwrap(), [0x4010, 0]);
    assert_eq!(meter.registers(Table::Holding, 10041, 2).unwrap(), [2, 1]);
    let errors = [
        (meter.set("flwo", "1"), "there is no field `flwo`; did you mean `flow`?"),
        (
            meter.set("no_flow_minutes", "70000"),
            "`no_flow_minutes`: 70000 is out of range: it must be from 0 to 65535",
        ),
        (meter.set("journal_info.usde", "1"), "there is no part `usde`; did you mean `used`?"),
        (meter.grant("root"), "there is no level `root`; the choices are pass, serv"),
        (
            meter.set_registers(Table::Holding, 2, &[1]),
            "`2`: the 1 from here are not all readable in the Holding table",
        ),
    ];
    for (result, message) in errors {
        assert_eq!(result.unwrap_err().to_string(), message);
    }
}

#[test]
fn what_a_read_prints_loads_with_every_digit() {
    let meter = meter(&described(BARE));
    let json = r#"{"all": {"voltage": 23.1, "power": -1.0, "energy": 18446744073709551.615, "newer": null,
        "density": null, "spare": null, "mode": 9, "phases": [{}, {"current": 1e-3}],
        "flags_may_be_lost": true}}"#;
    meter.load_state(json).unwrap();
    let paths = ["voltage", "energy", "density", "spare", "mode", "phases[1].current"];
    assert_eq!(
        values(&meter, paths),
        ["23.1", "18446744073709551.615", "NaN", "no value", "9", "0.001"]
    );
}

/// A file of the first release, which every later one has to read.
const FORMAT_1: &str = r#"{
  "format": 1,
  "values": {
    "current": { "clock": "2024-03-01T10:29:58", "flow": 7.5, "events": ["magnet"] },
    "timekeeping": { "rtc": "2024-03-01T10:30:00" },
    "network_address": 9,
    "model": "Питерфлоу"
  },
  "password": "secret",
  "granted": ["serv"],
  "holes": "zeros",
  "past_end": "ones",
  "archives": {
    "daily": [{ "time": "2024-02-28T00:00:00", "volume_forward": 1.5 }, { "time": "2024-03-01" }],
    "journal": [{ "time": null, "new_value": 0.5, "value_type": 7 }],
    "yearly": []
  }
}"#;

#[tokio::test(start_paused = true)]
async fn a_state_file_sets_values_access_and_archives() {
    let (meter, client) = Client::of(&device("piterflow-sv"));
    meter.load_state(FORMAT_1).unwrap();
    tokio::time::sleep(Duration::from_secs(5)).await;
    let paths = [
        "flow",
        "events",
        "clock",
        "granted",
        "network_address",
        "hourly_info.last",
        "yearly_info.last",
    ];
    let expected = [
        "7.5",
        "magnet",
        "2024-03-01T10:30:05",
        "pass, serv",
        "1",
        "2024-03-01T10:00:00",
        "no value",
    ];
    assert_eq!(values(&meter, paths), expected);
    assert_eq!(meter.password(), "secret");
    assert_eq!(client.column("daily", 9, "volume_forward").await[0], "1.5");
    assert_eq!(client.column("journal", 9, "new_value").await, ["0.5"]);
}

#[test]
fn a_state_file_loads_as_windows_saves_it() {
    let text = FORMAT_1.replace('\n', "\r\n");
    let marked = format!("\u{FEFF}{text}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    for file in
        [marked.clone().into(), utf16(&marked, u16::to_le_bytes), utf16(&text, u16::to_be_bytes)]
    {
        let meter = meter(&device("piterflow-sv"));
        meter.load_state(file).unwrap();
        assert_eq!(meter.get("model").unwrap(), "Питерфлоу");
    }
}

#[test]
fn a_bad_state_file_names_its_fault_and_changes_nothing() {
    let meter = meter(&device("piterflow-sv"));
    let deep = "[".repeat(5000) + &"]".repeat(5000);
    let cases: [(&[u8], &str); 15] = [
        (b"", "not valid JSON"),
        (b"{\n\"flow\": 1,5}", "line 2"),
        (b"{\"model\": \"\xCF\xE8\"}", "save it as UTF-8"),
        (b"[]", "one JSON object"),
        (deep.as_bytes(), "nested"),
        (br#"{"format": 2}"#, "reads `format` 1, not 2"),
        (br#"{"password": "x"}"#, "needs `\"format\": 1`"),
        (br#"{"format": 1, "pasword": "x"}"#, "did you mean `password`?"),
        (br#"{"format": 1, "current": {}}"#, "go under `values`"),
        (br#"{"flow": 1, "flow": 2}"#, "`flow`: it is given twice"),
        (br#"{"sensor": {"flow": 1}}"#, "it is in the group `current`"),
        (br#"{"flow": 1, "leak_days": "1,5"}"#, "`leak_days`: expected a whole number"),
        (br#"{"flow": 1, "leak_days": null}"#, "`leak_days`: it cannot be null"),
        (
            br#"{"format": 1, "values": {"flow": 1}, "archives": {"daily": [{}]}}"#,
            "`daily[0]`: a record needs its `time`",
        ),
        (
            br#"{"format": 1, "archives": {"daily": [{"time": "1990-01-01"}]}}"#,
            "cannot be represented",
        ),
    ];
    for (file, cause) in cases {
        let error = meter.load_state(file).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
        assert_eq!(meter.get("flow").unwrap(), "2.125");
    }
}

#[test]
fn the_manuals_state_file_loads() {
    let manual = include_str!("../../../docs/simulator.md");
    let json = manual.split("```json").nth(1).unwrap().split("```").next().unwrap();
    let meter = meter(&device("piterflow-sv"));
    meter.load_state(json).unwrap();
    assert_eq!(meter.get("daily_info.first").unwrap(), "2024-02-28T00:00:00");
}
