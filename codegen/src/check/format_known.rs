//! The description is in a version of the language that this compiler knows.

use super::Findings;
use crate::diagnostic::{Diagnostic, Path};
use crate::syntax::Description;

/// Nothing else can be said of a description that fails this.
pub(super) fn check(description: &Description, findings: &Findings) -> Option<()> {
    let format = description.format.0;
    findings.require(format == 1, || {
        Diagnostic::error(format!("format {format} is unknown"))
            .at(&Path::default().key("format"), "this version of meterc reads format 1")
            .help("write `format: 1`, or update meterc if the description is for a later version")
    })
}
