//! Single values, in the spellings that people use.

use indexmap::IndexMap;
use meterc_runtime::Decimal;

/// A whole number: decimal, `0x` hex or `0b` binary, with `_` between digits, quoted or not.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Integer(pub i128);

/// A number, exactly as written, in any spelling of an [`Integer`] or with a decimal point.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Number(pub Decimal);

/// A length of time with its unit: `500ms`, `60s`, `2min`, `1h`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Duration(pub core::time::Duration);

/// One item, or a list of them. It is empty where the key is left out.
#[derive(Debug, Clone)]
pub(crate) struct OneOrMany<T>(pub Vec<T>);

/// A value whose meaning depends on the type of the field that it is for.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Literal {
    /// `null`: no value.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number, in plain decimal notation however it was spelled. It may be beyond a `Decimal`.
    Number(String),
    /// Text, a name, a time, or a variable such as `$password`.
    Text(String),
    /// Flags, or the elements of an array.
    List(Vec<Literal>),
    /// The fields of a record.
    Map(IndexMap<String, Literal>),
}

impl<T> Default for OneOrMany<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}
