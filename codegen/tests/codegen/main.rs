//! Tests of the compiler through its public interface.

mod docs;
mod families;
mod limits;
mod mutations;
mod samples;
mod saved_forms;
mod schema;
mod syntax_diagnostics;
