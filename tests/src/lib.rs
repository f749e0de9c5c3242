//! What the end-to-end tests share.

pub mod heap;
mod script;

pub use script::{Script, hex, with_crc};
