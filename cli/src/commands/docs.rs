//! `meterc docs`.

use std::path::PathBuf;

use crate::failure::Failure;
use crate::{devices, files, terminal};

/// Write each meter's page as Markdown and HTML, and its register map as JSON and CSV
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  meterc docs my-meter.yaml --out pages --format html,csv")]
pub(crate) struct Args {
    /// Descriptions, folders of them, or built-in names
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The folder to write to
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Only these formats [default: all]
    #[arg(long, value_delimiter = ',', value_parser = ["md", "html", "json", "csv"])]
    format: Vec<String>,
}

pub(crate) async fn run(args: Args) -> Result<(), Failure> {
    for loaded in devices::load_all(&args.files)? {
        for (name, contents) in meterc_codegen::docs::files(&loaded.device) {
            let path = args.out.join(name);
            let wanted = args.format.is_empty()
                || args.format.iter().any(|format| path.extension() == Some(format.as_ref()));
            if wanted && files::write_if_changed(&path, &contents)? {
                terminal::note(format_args!("wrote {}", path.display()));
            }
        }
    }
    Ok(())
}
