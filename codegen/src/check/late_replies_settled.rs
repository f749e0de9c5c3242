//! The runtime has a harmless read with which to settle late replies, or the author is told.

use super::Findings;
use crate::diagnostic::{Diagnostic, Path};
use crate::plan::Planner;

pub(super) fn check(planner: &Planner, findings: &Findings) {
    if planner.probes().is_empty() {
        findings.add(
            Diagnostic::warning("no field can be read freely to settle a late reply")
                .at_key(&Path::default().key("groups"), "each field is write-only or clears")
                .help(
                    "describe a register that is harmless to read, such as the firmware version; \
                     without one, a driver can only wait for the line to fall quiet after a timeout",
                ),
        );
    }
}
