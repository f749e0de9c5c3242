//! `meterc read`.

use std::path::PathBuf;

use crate::failure::Failure;
use crate::interrupt::Interrupt;
use crate::link::Link;
use crate::reading::{Reading, Selection};
use crate::{devices, output, terminal};

/// Read a meter's values
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  meterc read piterflow-sv current --port /dev/ttyUSB0")]
pub(crate) struct Args {
    /// A built-in name, or the path of a description
    device: PathBuf,
    /// What to read [default: everything readable]
    #[arg(value_name = "GROUP|FIELD")]
    names: Vec<String>,
    /// How to print the values
    #[arg(long, value_enum, default_value_t = Format::Table)]
    format: Format,
    #[command(flatten)]
    link: Link,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Format {
    Table,
    Json,
    Csv,
}

pub(crate) async fn run(args: Args) -> Result<(), Failure> {
    let device = devices::load(&args.device)?;
    let selection = Selection::new(&device, &args.names)?;
    let meter = args.link.open(&device).await?;
    let mut reading = Reading::default();
    // Flags that the meter has cleared now exist only here, so Ctrl-C still prints them.
    if Interrupt::listen()?.or(selection.read_into(&meter, &mut reading)).await.is_none() {
        reading.errors.push("interrupted before everything was read".into());
    }
    let failed = !reading.errors.is_empty();
    let text = match args.format {
        _ if failed && reading.groups.is_empty() => String::new(),
        Format::Table => reading.table(&device),
        Format::Json => reading.json(&device),
        Format::Csv => reading.csv(&device),
    };
    let outcome = output::conclude(&text, failed);
    reading.warnings.iter().for_each(terminal::warn);
    reading.errors.iter().for_each(terminal::error);
    outcome
}
