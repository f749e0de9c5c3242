//! `meterc schema`.

use crate::failure::Failure;
use crate::output;

/// Print the JSON Schema of descriptions, for editors to complete and validate with
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  meterc schema > meterc.schema.json")]
pub(crate) struct Args {}

pub(crate) async fn run(_: Args) -> Result<(), Failure> {
    output::print(&meterc_codegen::schema())
}
