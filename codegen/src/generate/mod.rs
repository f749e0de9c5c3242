//! Where drivers go: crates in a folder, or a module for a build script.

mod build;
mod folder;
mod manifest;

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

pub use build::build;
pub use folder::{Change, Changes};

use crate::ir::Device;
use crate::rust::{self, names};

/// The runtime's package, and the folder of its copy.
const RUNTIME: &str = "meterc-runtime";

/// Where generated crates find the runtime. It is on no registry.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Runtime {
    /// In a copy beside them.
    Copy,
    /// In this folder. A relative path starts from the current directory.
    Path(PathBuf),
    /// In a git repository.
    Git {
        /// The repository.
        url: String,
        /// A commit or a tag, if not the default branch.
        rev: Option<String>,
    },
}

/// Why crates were not written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Two descriptions would give one crate.
    #[error("two descriptions would both give the crate `{0}`; change the `name` of one")]
    SameName(String),
    /// A file is in the way.
    #[error(
        "{} is in the way and meterc did not generate it, so nothing was written; move it, or choose another folder",
        .0.display()
    )]
    Foreign(PathBuf),
    /// The runtime is not where it was said to be.
    #[error("{} does not hold the crate {RUNTIME}", .0.display())]
    NoRuntime(PathBuf),
    /// A file could not be read or written.
    #[error("cannot {action} {}: {cause}", path.display())]
    Io {
        /// What was tried.
        action: &'static str,
        /// On what.
        path: PathBuf,
        /// Why it failed.
        cause: io::Error,
    },
}

impl Error {
    fn io(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::Io { action, path: path.into(), cause }
    }
}

/// A crate's folder, and the path within it and the text of each file.
struct Crate {
    folder: String,
    files: Vec<(String, String)>,
}

/// What has to change for `out` to hold a crate for each device. Nothing is written yet.
pub fn crates(devices: &[Device], out: &Path, runtime: &Runtime) -> Result<Changes, Error> {
    let mut modules = HashSet::new();
    if let Some(second) = devices.iter().find(|device| !modules.insert(names::module(device))) {
        return Err(Error::SameName(names::package(second)));
    }
    let mut changes = Changes::new(out);
    if *runtime == Runtime::Copy {
        changes.add(runtime_copy())?;
    }
    for device in devices {
        let folder =
            if device.name == RUNTIME { names::package(device) } else { device.name.clone() };
        let manifest = manifest::driver(device, runtime, &out.join(&folder))?;
        let mut files = vec![("Cargo.toml".into(), manifest), manifest::no_formatting()];
        files.extend(rust::files(device).into_iter().map(|(it, text)| (format!("src/{it}"), text)));
        changes.add(Crate { folder, files })?;
    }
    Ok(changes)
}

fn runtime_copy() -> Crate {
    use meterc_runtime::sources::{FILES, MANIFEST};
    let mut files =
        vec![("Cargo.toml".into(), manifest::runtime(MANIFEST)), manifest::no_formatting()];
    files.extend(FILES.iter().map(|(path, text)| (path.to_string(), text.replace("\r\n", "\n"))));
    Crate { folder: RUNTIME.into(), files }
}
