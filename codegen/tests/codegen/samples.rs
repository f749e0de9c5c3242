//! Descriptions for the loader's tests to start from.

use std::fs;
use std::path::PathBuf;

use meterc_codegen::Device;

/// The YAML files in a folder, given from the crate's root, with their names.
pub(crate) fn yaml_files(folder: &str) -> Vec<(String, PathBuf)> {
    let names = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name());
    let stems = names.filter_map(|name| Some(name.to_str()?.strip_suffix(".yaml")?.to_owned()));
    let mut files: Vec<_> =
        stems.map(|stem| (stem.clone(), format!("{folder}/{stem}.yaml").into())).collect();
    files.sort();
    assert!(!files.is_empty(), "{folder} has no descriptions");
    files
}

/// The text of each shipped description.
pub(crate) fn shipped() -> Vec<String> {
    yaml_files("../devices").iter().map(|(_, path)| fs::read_to_string(path).unwrap()).collect()
}

/// A description of one group with these fields, after the top-level keys in `head`.
pub(crate) fn with_fields(head: &str, fields: &str) -> String {
    let fields: String = fields.lines().map(|line| format!("      {line}\n")).collect();
    format!("format: 1\nname: demo\n{head}\ngroups:\n  current:\n    fields:\n{fields}")
}

/// All that the back ends see of a description, for comparing.
pub(crate) fn meaning(yaml: &str) -> String {
    format!("{:#?}", Device::from_yaml(yaml).unwrap())
}
