//! Large descriptions load, and those past a limit are refused by its name.

use meterc_codegen::Device;

use crate::samples::with_fields;

fn assert_refused(yaml: &str, cause: &str) {
    let error = Device::from_yaml(yaml).unwrap_err().to_string();
    assert!(error.contains(cause) && error.len() < 1000, "{error}");
}

#[test]
fn ten_thousand_fields_load() {
    let field = |i| format!("f{i}: {{ at: {i}, type: u16, unit: V }}\n");
    let yaml = with_fields("", &(0..10_000).map(field).collect::<String>());
    assert_eq!(Device::from_yaml(&yaml).unwrap().fields.len(), 10_000);
}

#[test]
fn a_long_run_of_comments_is_not_a_long_value() {
    let comments = format!("# {}\n", "-".repeat(100)).repeat(1100);
    assert!(Device::from_yaml(&with_fields(&comments, "a: { at: 0, type: u16 }")).is_ok());
}

#[test]
fn a_file_past_the_size_limit_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len((16 << 20) + 1).unwrap();
    assert!(Device::from_file(&file).unwrap_err().to_string().contains("16 MiB"));
    assert_refused(&" ".repeat((16 << 20) + 1), "16 MiB");
}

#[test]
fn nesting_is_limited_however_it_is_written() {
    assert_refused(&"[".repeat(100_000), "nested more than 32");
    assert_refused(&"- ".repeat(100_000), "nested more than 32");
    let chain: String = (1..40).map(|i| format!("a{i}: &a{i} [*a{}]\n", i - 1)).collect();
    assert_refused(&format!("a0: &a0 x\n{chain}"), "nested more than 32");
}

#[test]
fn aliases_of_long_text_count_by_their_bytes() {
    let yaml = format!("doc: &a {}\nassumed: [{}]", "x".repeat(100_000), "*a, ".repeat(200));
    assert_refused(&yaml, "aliases expand to too much");
}

#[test]
fn the_parser_does_not_hold_back_an_endless_list() {
    assert_refused(&format!("[{}", "a,".repeat(200_000)), "100000 punctuation marks");
}

#[test]
fn the_number_of_values_is_limited() {
    assert_refused(&"-\n".repeat(1_500_001), "1500000 keys and values");
}
