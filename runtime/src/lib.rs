//! The runtime.
#![no_std]
extern crate alloc;
#[doc(hidden)]
pub mod codec;
#[doc(hidden)]
pub mod profile;
mod serial;
mod value;
pub use jiff::civil::{Date, DateTime};
pub use rust_decimal::Decimal;
pub use serial::{DataBits, Parity, SerialSettings, StopBits};
pub use value::{Qualified, ValueError};
