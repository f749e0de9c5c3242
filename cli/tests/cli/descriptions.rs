//! The commands that need only a description.

use crate::meterc::meterc;

#[test]
fn a_slip_in_a_built_in_name_is_misuse_with_a_suggestion() {
    meterc(&["check", "protey"]).exits(2).says("did you mean `protei`?");
}
