//! The `meterc` binary, run as a user runs it.
#![allow(dead_code)]

mod descriptions;
mod import;
mod meterc;
mod simulate;
