//! What lets generated code implement `Serialize` exactly when this crate's `serde` feature is on.
//!
//! A `cfg` in generated code would ask about the features of whichever crate includes it.

#[cfg(feature = "serde")]
pub use serde;

/// Keeps the items inside when the `serde` feature is on.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! if_serde {
    ($($item:item)*) => { $($item)* };
}

/// Keeps the items inside when the `serde` feature is on.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! if_serde {
    ($($item:tt)*) => {};
}
