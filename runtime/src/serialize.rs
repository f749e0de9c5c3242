//! What lets generated code implement `Serialize` exactly when this crate's `serde` feature is on.
//!
//! A `cfg` in generated code would ask about the features of whichever crate includes it.

#[cfg(feature = "serde")]
pub use {serde, shapes::*};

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

/// The shapes that the command line gives values in JSON, where serde's own differ.
#[cfg(feature = "serde")]
mod shapes {
    use alloc::vec::Vec;
    use core::fmt;

    use serde::{Serialize, Serializer};

    use crate::Qualified;

    /// Arrays of any length as lists. Serde's own are tuples, and stop at 32.
    pub struct List<'a, V>(pub &'a V);

    /// Bytes as hex digits.
    pub struct Hex<'a, V>(pub &'a V);

    impl<V: Serialize, const N: usize> Serialize for List<'_, [V; N]> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_seq(self.0)
        }
    }

    impl<const N: usize> Serialize for Hex<'_, [u8; N]> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_str(self)
        }
    }

    impl<const N: usize> fmt::Display for Hex<'_, [u8; N]> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.0.iter().try_for_each(|byte| write!(f, "{byte:02X}"))
        }
    }

    impl<const M: usize, const N: usize> Serialize for Hex<'_, [[u8; M]; N]> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_seq(self.0.iter().map(Hex))
        }
    }

    macro_rules! through_wrappers {
        ($($shape:ident),*) => {$(
            impl<'a, V> Serialize for $shape<'a, Option<V>>
            where
                $shape<'a, V>: Serialize,
            {
                fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    self.0.as_ref().map($shape).serialize(serializer)
                }
            }

            impl<'a, V> Serialize for $shape<'a, Qualified<V>>
            where
                $shape<'a, V>: Serialize,
            {
                fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    match self.0 {
                        Qualified::Good(value) => serializer.serialize_some(&$shape(value)),
                        Qualified::Unusable(_) => serializer.serialize_none(),
                    }
                }
            }
        )*};
    }

    through_wrappers!(List, Hex);

    struct FlagName(u32, Option<&'static str>);

    impl Serialize for FlagName {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            match self {
                Self(_, Some(name)) => serializer.serialize_str(name),
                Self(bit, None) => serializer.collect_str(&format_args!("bit_{bit}")),
            }
        }
    }

    /// The names of the bits that are set, lowest first: `bit_13` where there is none.
    pub fn flag_names<S: Serializer>(
        serializer: S,
        bits: impl Into<u64>,
        names: &[(u32, &'static str)],
    ) -> Result<S::Ok, S::Error> {
        let bits = bits.into();
        let name = |bit| FlagName(bit, names.iter().find(|it| it.0 == bit).map(|it| it.1));
        let set: Vec<_> = (0..u64::BITS).filter(|bit| bits >> bit & 1 == 1).map(name).collect();
        set.serialize(serializer)
    }
}
