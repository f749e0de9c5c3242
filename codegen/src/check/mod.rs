//! From a description as it is written to a checked device.

use crate::diagnostic::Diagnostic;
use crate::ir::Device;
use crate::syntax::Description;

/// Checks a description. The device is there only when no diagnostic is an error.
pub(crate) fn check(_description: &Description) -> (Option<Device>, Vec<Diagnostic>) {
    (None, vec![Diagnostic::error("the checks are not written yet")])
}
