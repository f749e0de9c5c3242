//! The source of drivers. That it compiles and what it does are tested in `tests/`.

use meterc_codegen::rust::{self, names};
use meterc_codegen::{Device, Loader};

use crate::samples::yaml_files;

fn named(name: &str) -> Device {
    let fields = "{ fields: { a: { at: 0, type: u16 } } }";
    Device::from_yaml(&format!("{{ format: 1, name: '{name}', groups: {{ g: {fields} }} }}"))
        .unwrap()
}

/// Each file names, after `# shows:`, the modules that its concept affects.
#[test]
fn each_concept_gives_the_code_in_its_snapshot() {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../concepts");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    for (name, path) in yaml_files("tests/concepts") {
        let yaml = std::fs::read_to_string(&path).unwrap();
        let shown = yaml.lines().find_map(|line| line.strip_prefix("# shows: ")).unwrap();
        let files = rust::files(&Loader::new().file(path).unwrap().device);
        let text = shown.split(' ').map(|module| {
            let (file, text) = files.iter().find(|(it, _)| *it == format!("{module}.rs")).unwrap();
            format!("// {file}\n{text}")
        });
        settings.bind(|| insta::assert_snapshot!(name, text.collect::<Vec<_>>().join("\n")));
    }
}

#[test]
fn the_module_holds_every_line_of_the_crate() {
    for (_, path) in yaml_files("../devices") {
        let device = Device::from_file(path).unwrap();
        let module = rust::module(&device);
        for (file, text) in rust::files(&device).iter().filter(|(file, _)| file != "lib.rs") {
            let mut lines = module.lines().map(str::trim_start);
            assert!(text.lines().all(|line| lines.any(|it| it == line.trim_start())), "{file}");
        }
    }
}

#[test]
fn a_name_that_cannot_be_a_crate_gets_a_prefix() {
    let names =
        ["acme-200", "my_meter", "std", "test", "self", "meterc-runtime", "3phase", "a--b_"];
    assert_eq!(
        names.map(|name| names::package(&named(name))),
        [
            "acme-200",
            "my_meter",
            "meter-std",
            "meter-test",
            "meter-self",
            "meter-meterc-runtime",
            "meter-3phase",
            "a-b"
        ]
    );
}

#[test]
fn an_enum_that_lists_every_number_has_no_unreachable_arm() {
    let types = |count: u16| {
        let values: Vec<String> = (0..count).map(|value| format!("v{value}: {value}")).collect();
        let yaml = format!(
            "{{ format: 1, name: m, types: {{ e: {{ base: u8, enum: {{ {} }} }} }},
               groups: {{ g: {{ fields: {{ a: {{ at: 0, type: e }} }} }} }} }}",
            values.join(", ")
        );
        rust::module(&Device::from_yaml(&yaml).unwrap())
    };
    assert!(types(255).contains("_ => Self::Unknown(raw)"));
    assert!(!types(256).contains("_ => Self::Unknown(raw)"));
}
