//! What the loader says about files that are not well-formed descriptions.

use meterc_codegen::{Device, Loader};

use crate::samples::{with_fields, yaml_files};

#[test]
fn each_bad_file_gets_its_diagnostics() {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../diagnostics/syntax");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    for (name, path) in yaml_files("tests/diagnostics/syntax") {
        let report = Loader::new().file(path).expect_err(&name).to_string();
        settings.bind(|| insta::assert_snapshot!(name, report.replace("syntax\\", "syntax/")));
    }
}

#[test]
fn a_missing_file_and_a_directory_are_named() {
    let error = |path| Device::from_file(path).unwrap_err().to_string();
    assert_eq!(error("nowhere.yaml"), "error: cannot read `nowhere.yaml`: there is no such file");
    assert_eq!(error("src"), "error: cannot read `src`: it is a directory, not a file");
}

#[cfg(unix)]
#[test]
fn a_pipe_and_an_endless_file_are_refused_without_waiting() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("pipe.yaml");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    for path in [pipe, "/dev/zero".into()] {
        assert!(Device::from_file(path).unwrap_err().to_string().contains("not a regular file"));
    }
}

#[test]
fn colour_adds_only_colour() {
    let report = Device::from_yaml(&with_fields("", "flow: { at: 0, tpye: u16 }")).unwrap_err();
    let colored = report.colored();
    let mut runs = colored.split("\x1b[");
    let first = runs.next().unwrap();
    let plain: String = runs.map(|run| run.split_once('m').unwrap().1).collect();
    assert_ne!(colored, report.to_string());
    assert_eq!(format!("{first}{plain}"), report.to_string());
    assert_eq!(format!("{report:?}"), report.to_string());
}

#[test]
fn quoted_source_cannot_drive_a_terminal() {
    let yaml = with_fields("", "\"\\e[2J\\x9b\\r\": { at: 0, doc: \u{9b}31m\u{202e}, \"\\a\": 1 }");
    let report = Loader::new().text("a\x1b[0m.yaml", &yaml).unwrap_err().to_string();
    assert!(report.contains("has no `type`"), "{report}");
    assert!(report.chars().all(|c| c == '\n' || !c.is_control() && c != '\u{202e}'), "{report:?}");
}

#[test]
fn a_label_on_a_huge_line_keeps_its_column_and_a_short_excerpt() {
    let field = format!("flow: {{ at: 0, doc: {}, tpye: u16 }}", "ж".repeat(100_000));
    let report = Device::from_yaml(&with_fields("", &field)).unwrap_err().to_string();
    assert!(report.contains("<description>:7:100029"), "{report}");
    assert!(report.len() < 600, "{report}");
}

#[test]
fn thousands_of_findings_are_counted_rather_than_shown() {
    for (ty, rest) in [("tpye: u16", "at least 800 more"), ("type: u61", "2800 more")] {
        let fields: String = (0..3000).map(|i| format!("f{i}: {{ at: {i}, {ty} }}\n")).collect();
        let report = Device::from_yaml(&with_fields("", &fields)).unwrap_err().to_string();
        assert_eq!(report.matches("error: ").count(), 200);
        assert!(report.ends_with(&format!("{rest}, not shown")), "{:?}", report.lines().last());
    }
}
