//! A description as it is written: plain structs, with no name resolved and nothing checked.
//!
//! The doc comments are the descriptions in the JSON Schema, so they speak to someone with a
//! manual open who knows no Rust.

mod archive;
mod field;
mod link;
mod procedure;
mod scalar;
mod types;

use indexmap::IndexMap;

pub(crate) use archive::*;
pub(crate) use field::*;
pub(crate) use link::*;
pub(crate) use procedure::*;
pub(crate) use scalar::*;
pub(crate) use types::*;

/// A meter model: its link, registers, access levels, commands and archives.
#[derive(Debug, Clone)]
pub(crate) struct Description {
    /// The version of the description language. Always 1.
    pub format: Integer,
    /// The model's name, in lower case with hyphens. It names the driver crate.
    pub name: String,
    /// Another description that this one starts from: a path relative to this file, or the name of a built-in meter. Maps are merged key by key, anything else is replaced, and `null` removes a key.
    pub extends: Option<String>,
    /// The model's name for people, on one line.
    pub title: Option<String>,
    /// What the meter is.
    pub doc: Option<String>,
    /// Where the facts in this description came from.
    pub source: Option<String>,
    /// Choices that no manual or capture confirms.
    pub assumed: OneOrMany<String>,
    /// How to talk to the meter.
    pub link: Link,
    /// How the addresses in this file are numbered. The default is `wire`.
    pub numbering: Option<Numbering>,
    /// What an address counts. The default is `registers`.
    pub addressing: Option<Addressing>,
    /// The table that fields are in. The default is `holding`, or `input` where `link.functions` has 4 and not 3.
    pub table: Option<Table>,
    /// The order of a number's bytes on the wire. The default is `ABCD`.
    pub byte_order: Option<ByteOrder>,
    /// The half of a register that comes first in strings, bytes, dates and records. The default is `high`.
    pub first_byte: Option<Half>,
    /// The character set of strings. The default is `ascii`.
    pub encoding: Option<Encoding>,
    /// The function for every register write. The default is 16 where the meter has it.
    pub write_function: Option<Integer>,
    /// Ranges that the meter lets one request read across, gaps included.
    pub readable: Vec<Readable>,
    /// What tells this model from others. It is checked before anything is written.
    pub identity: OneOrMany<Condition>,
    /// Enums, flags, dates, records and variants, by name.
    pub types: IndexMap<String, TypeDef>,
    /// The fields, in groups that are read together.
    pub groups: IndexMap<String, Group>,
    /// Access levels, and what precedes each write.
    pub access: Access,
    /// Named procedures, such as a reset.
    pub commands: IndexMap<String, Command>,
    /// The archives, by name.
    pub archives: IndexMap<String, Archive>,
}

/// How addresses are numbered.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Numbering {
    /// As they go on the wire, from 0.
    Wire,
    /// From 1: address 1 goes on the wire as 0.
    FromOne,
    /// 1 to 9999 for coils, 1xxxx for discrete inputs, 3xxxx for input and 4xxxx for holding registers, each from 1; also with six digits.
    Modicon,
}

/// What an address counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Addressing {
    /// Registers, as in standard Modbus.
    Registers,
    /// Bytes: a register takes two addresses, while a request's quantity still counts registers.
    Bytes,
}

/// A range of addresses that may be read, with or without fields in it.
#[derive(Debug, Clone)]
pub(crate) struct Readable {
    /// The first address.
    pub from: Integer,
    /// The last address.
    pub to: Integer,
    /// Its table, if not the default.
    pub table: Option<Table>,
}
