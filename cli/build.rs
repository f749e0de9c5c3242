//! Embeds every description in `devices/`, so that a new built-in meter needs no Rust.

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").ok_or("not run by cargo")?);
    // A package holds a copy, made through the link `devices`, and its neighbours are not ours. A
    // checkout uses the folder itself, since git on Windows turns a link into a text file.
    let packaged = root.join("Cargo.toml.orig").exists();
    let folder = root.join(if packaged { "devices" } else { "../devices" });
    println!("cargo::rerun-if-changed={}", folder.display());

    let entries = fs::read_dir(&folder).map_err(|e| format!("{}: {e}", folder.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "yaml"));
    paths.sort();

    let mut list = String::new();
    for path in paths {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        if !name.starts_with('.') {
            writeln!(list, "({name:?}, {:?}),", fs::read_to_string(&path)?)?;
        }
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("not run by cargo")?);
    Ok(fs::write(out.join("built_in.rs"), format!("&[{list}]"))?)
}
