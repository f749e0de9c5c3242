//! The meter compiler as a library.

mod check;
mod diagnostic;
pub mod docs;
#[cfg(feature = "import")]
pub mod import;
#[doc(hidden)]
pub mod generate;
#[doc(hidden)]
pub mod ir;
mod lower;
mod load;
#[doc(hidden)]
pub mod plan;
#[doc(hidden)]
pub mod rust;
mod syntax;
#[doc(hidden)]
pub mod value;

#[doc(hidden)]
pub use diagnostic::closest;
pub use generate::build;
pub use ir::Device;
pub use load::{Loaded, Loader, Report, schema};
