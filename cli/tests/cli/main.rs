//! The `meterc` binary, run as a user runs it.

mod append;
mod archive;
mod bench;
mod descriptions;
mod import;
mod manual;
mod meterc;
mod read;
mod run;
mod simulate;
mod write;
