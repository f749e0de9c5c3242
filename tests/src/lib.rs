//! What the end-to-end tests share.

mod script;

pub use script::{Script, hex, with_crc};
