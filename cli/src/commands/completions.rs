//! `meterc completions`.

use clap::builder::PossibleValuesParser;
use clap::{Arg, CommandFactory};
use clap_complete::Shell;

use crate::devices::BUILT_IN;
use crate::failure::Failure;
use crate::{Cli, output};

/// Print a shell's completion script
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  source <(meterc completions bash)")]
pub(crate) struct Args {
    /// The shell
    shell: Shell,
}

pub(crate) async fn run(args: Args) -> Result<(), Failure> {
    let mut command = Cli::command();
    // Bash falls back on file names when no word fits. Zsh would offer the words alone.
    if args.shell == Shell::Bash {
        command = command.mut_subcommands(|command| command.mut_args(with_built_in_names));
    }
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "meterc", &mut script);
    output::print_raw(&script)
}

fn with_built_in_names(arg: Arg) -> Arg {
    if arg.is_positional() && matches!(arg.get_id().as_str(), "device" | "devices") {
        arg.value_parser(PossibleValuesParser::new(BUILT_IN.iter().map(|(name, _)| *name)))
    } else {
        arg
    }
}
