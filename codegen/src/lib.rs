//! The meter compiler as a library.

mod check;
mod diagnostic;
pub mod docs;
#[cfg(feature = "import")]
pub mod import;
#[doc(hidden)]
pub mod ir;
mod lower;
mod load;
#[doc(hidden)]
pub mod plan;
mod syntax;
#[doc(hidden)]
pub mod value;

#[doc(hidden)]
pub use diagnostic::closest;
pub use ir::Device;
pub use load::{Loaded, Loader, Report, schema};
