//! A description means the same however it was saved or spelled.

use std::fs;

use meterc_codegen::Device;
use meterc_codegen::value::Input;

use crate::samples::{meaning, shipped, with_fields};

fn from_bytes(bytes: &[u8]) -> Result<String, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    Device::from_file(&file).map(|device| format!("{device:#?}")).map_err(|e| e.to_string())
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

const CYRILLIC: &str = "# Счётчик воды\nformat: 1\nname: demo\ndoc: |\n  Объём\n  и расход 💧\ngroups:\n  current:\n    fields:\n      flow: { at: 0, type: u16, unit: м³/ч }\n";

#[test]
fn encodings_and_line_ends_do_not_matter() {
    let device = Device::from_yaml(CYRILLIC).unwrap();
    assert_eq!(device.about.doc.unwrap().trim_end(), "Объём\nи расход 💧");

    for text in [CYRILLIC, shipped().iter().min_by_key(|text| text.len()).unwrap()] {
        let expected = meaning(text);
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        assert_eq!(meaning(&windows), expected);
        for (form, bytes) in [
            ("mark and CRLF", windows.clone().into_bytes()),
            ("CR", text.replace('\n', "\r").into_bytes()),
            ("no last line end", text.trim_end().into()),
            ("document markers", format!("---\n{text}...\n").into_bytes()),
            ("UTF-16LE", utf16(&windows, u16::to_le_bytes)),
            ("UTF-16BE", utf16(&windows, u16::to_be_bytes)),
            ("UTF-16LE without a mark", utf16(text, u16::to_le_bytes)),
            ("UTF-16BE without a mark", utf16(text, u16::to_be_bytes)),
        ] {
            assert_eq!(from_bytes(&bytes).as_ref(), Ok(&expected), "{form}");
        }
    }
}

#[test]
fn unreadable_encodings_are_named() {
    let whole = utf16(CYRILLIC, u16::to_le_bytes);
    for (bytes, cause) in [
        (&whole[..whole.len() - 1], "damaged UTF-16"),
        (b"\xFF\xFE\0\0f\0\0\0", "UTF-32"),
        (b"PK\x03\x04", "zip archive"),
        (b"format: 1\nname: demo\n\0groups: {}", "U+0000"),
        (b"", "is empty"),
    ] {
        let error = from_bytes(bytes).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_number_may_be_spelled_in_many_ways() {
    let field = |at: &str, scale: &str| {
        meaning(&with_fields("", &format!("flow: {{ at: {at}, type: u16, scale: {scale} }}")))
    };
    for at in ["0x504", "0X504", "1_284", "'1284'", "\"0x05_04\"", "+1284", "0b101_0000_0100"] {
        assert_eq!(field(at, "0.001"), field("1284", "0.001"), "{at}");
    }
    for scale in ["1e-3", "1.0E-3", ".001", "'0.001'"] {
        assert_eq!(field("0", scale), field("0", "0.001"), "{scale}");
    }
}

#[test]
fn numbers_stay_exact() {
    let field = "total: { at: 0, type: u64, write: free, range: [0, 18446744073709551614] }";
    let device = Device::from_yaml(&with_fields("", field)).unwrap();
    let item = &device.fields[0].item;
    let admits = |text: &str| {
        let value = device.parse(&item.layout, &Input::Text(text.into())).unwrap();
        device.admit(item, &value).is_ok()
    };
    assert!(admits("18446744073709551614"));
    assert!(!admits("18446744073709551615"));
}

#[test]
fn a_coil_keeps_its_zeros_under_modicon_numbering() {
    for at in ["00017", "000017", "'00017'"] {
        let yaml = with_fields("numbering: modicon", &format!("valve: {{ at: {at}, type: bool }}"));
        let span = Device::from_yaml(&yaml).unwrap().fields[0].span;
        assert_eq!((span.table.read_function(), span.address), (1, 16));
    }
}

#[test]
fn anchors_and_merge_keys_stand_for_what_they_mark() {
    let merged = "\
a: &volts { at: 0, type: u16, scale: &tenth 0.1, unit: V }
b: { at: 1, <<: *volts }
c: { <<: [{ unit: A }, *volts], at: 2, offset: *tenth }";
    let plain = "\
a: { at: 0, type: u16, scale: 0.1, unit: V }
b: { at: 1, type: u16, scale: 0.1, unit: V }
c: { at: 2, type: u16, scale: 0.1, unit: A, offset: 0.1 }";
    assert_eq!(meaning(&with_fields("", merged)), meaning(&with_fields("", plain)));
}

#[test]
fn names_and_text_stay_as_written() {
    let yaml = |q: &str| {
        let names = ["on", "no", "null", "true", "9600", "1e3"];
        let values: Vec<_> =
            names.iter().zip(0..).map(|(n, i)| format!("{q}{n}{q}: {i}")).collect();
        with_fields(
            &format!("types:\n  mode:\n    enum: {{ {} }}", values.join(", ")),
            &format!(
                "{q}off{q}: {{ at: 0, type: mode, doc: {q}0x1.50{q}, example: {q}on{q} }}\n\
                 {q}y{q}: {{ at: 1, type: u16, doc: {q}012{q}, unit: {q}1.0{q} }}"
            ),
        )
    };
    assert_eq!(meaning(&yaml("")), meaning(&yaml("'")));
    let device = Device::from_yaml(&yaml("")).unwrap();
    assert_eq!(device.fields[1].item.unit.as_deref(), Some("1.0"));
}

#[test]
fn shorthands_equal_their_long_forms() {
    let short = with_fields(
        "assumed: A guess.\nlink: { exceptions: { 0x04: broken } }\ntypes:\n  mode: { enum: { idle: 0 } }\n  alarms: { flags: { leak: 3 } }\n  pair: { record: { low: u16 } }",
        "a: { at: 0, type: u16, write: free, no_value: 0xFFFF, relative: yes }",
    );
    let long = with_fields(
        "assumed: [A guess.]\nlink: { exceptions: { 4: { text: broken } } }\ntypes:\n  mode: { enum: { idle: { value: 0 } } }\n  alarms: { flags: { leak: { bit: 3 } } }\n  pair: { record: { low: { type: u16 } } }",
        "a: { at: 0, type: u16, write: [{ level: free }], no_value: [65535], relative: true }",
    );
    assert_eq!(meaning(&short), meaning(&long));
}

#[test]
fn json_is_a_description_too() {
    let json = r#"{"format":1,"name":"demo","groups":{"current":{"fields":{
	"flow":{"at":0,"type":"u16"}}}}}"#;
    assert_eq!(meaning(json), meaning(&with_fields("", "flow: { at: 0, type: u16 }")));
}
