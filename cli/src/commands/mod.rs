//! One module for each command, with its `Args` and its `run`.

mod archive;
mod check;
mod completions;
mod decode;
mod docs;
mod generate;
mod import;
mod list;
mod read;
mod run;
mod scan;
mod schema;
mod simulate;
mod watch;
mod write;

use crate::failure::Failure;

macro_rules! commands {
    ($($variant:ident => $module:ident,)*) => {
        #[derive(Debug, clap::Subcommand)]
        pub(crate) enum Command {
            $($variant($module::Args),)*
        }

        impl Command {
            pub(crate) async fn run(self) -> Result<(), Failure> {
                match self {
                    $(Self::$variant(args) => $module::run(args).await,)*
                }
            }
        }
    };
}

// In the order of `meterc --help`.
commands! {
    Check => check,
    Generate => generate,
    Docs => docs,
    Schema => schema,
    Import => import,
    List => list,
    Simulate => simulate,
    Read => read,
    Write => write,
    Run => run,
    Archive => archive,
    Watch => watch,
    Scan => scan,
    Decode => decode,
    Completions => completions,
}
