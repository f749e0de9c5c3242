//! The spellings of data types and byte orders.

use super::cells::{among, words};

/// What kind of value a type holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Bool,
    Unsigned,
    Signed,
    Float,
    Bcd,
    UnixTime,
    Text,
    Bytes,
}

/// A type as a table spells it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct DataType {
    pub family: Family,
    /// The size of one value, where the spelling gives it. A string's is its whole length.
    pub bits: Option<u32>,
    /// The elements of an array.
    pub count: Option<u32>,
    pub byte_order: Option<&'static str>,
}

impl DataType {
    pub(super) const BOOL: Self =
        Self { family: Family::Bool, bits: Some(1), count: None, byte_order: None };
}

/// Names that give a size: C's as on a 32-bit machine, and those of IEC 61131-3.
const SIZED: &[(Family, u32, &str)] = &[
    (Family::Bool, 1, "bool|boolean|bit|coil|бит|логический"),
    (Family::Unsigned, 8, "byte|ubyte|uchar|unsignedchar|unsignedbyte|usint|байт"),
    (Family::Signed, 8, "sbyte|signedchar|signedbyte"),
    (Family::Unsigned, 16, "word|uword|ushort|unsignedshort|unsignedshortint|unsignedword|слово"),
    (Family::Signed, 16, "short|shortint|signedshort|signedshortint|signedword|sword|smallint"),
    (Family::Unsigned, 32, "dword|udint|ulong|unsignedlong|unsignedlongint|doubleword|longword"),
    (Family::Signed, 32, "dint|long|longint|signedlong|signedlongint|slong"),
    (Family::Unsigned, 64, "qword|lword|ulint|ulonglong|unsignedlonglong"),
    (Family::Signed, 64, "lint|longlong|signedlonglong"),
    (Family::Float, 16, "half|halffloat"),
    (Family::Float, 32, "float|real|single|singlefloat|floatingpoint|вещественное|вещественный"),
    (Family::Float, 64, "double|lreal|doublefloat"),
    (Family::UnixTime, 32, "timet|unixtime|unixtimestamp"),
];

/// Names that take a size in bits (text and bytes: in bytes), or leave it to the table.
const UNSIZED: &[(Family, &str)] = &[
    (Family::Unsigned, "u|ui|uint|intu|unsigned|unsignedint|unsignedinteger|integerunsigned|word"),
    (Family::Unsigned, "uinteger|intunsigned|ulong|enum|bitmap|bitmask|bitfield|flags|hex|acc"),
    (Family::Unsigned, "беззнаковое|беззнаковоецелое|целоебеззнака|целоебеззнаковое"),
    (Family::Signed, "i|s|si|int|sint|ints|integer|signed|signedint|signedinteger|integersigned"),
    (Family::Signed, "intsigned|long|целое|знаковое|знаковоецелое|целоесознаком"),
    (Family::Float, "f|fp|float|real|floatingpoint"),
    (Family::Bcd, "bcd"),
    (Family::Text, "string|str|ascii|asciistring|text|char|chars|строка|текст"),
    (Family::Bytes, "bytes|bytearray"),
];

const BYTE_ORDERS: &[(&str, &str)] = &[
    ("ABCD", "abcd|abcdefgh|ab|be|big|bigendian|mswfirst|highwordfirst|msbfirst"),
    ("CDAB", "cdab|ghefcdab|sw|swap|swapped|wordswap|wordswapped|swappedwords|lswfirst"),
    ("CDAB", "lowwordfirst|littleendianbyteswap"),
    ("BADC", "badc|badcfehg|ba|byteswap|byteswapped|swappedbytes|bigendianbyteswap"),
    ("DCBA", "dcba|hgfedcba|le|little|littleendian|lsbfirst"),
];

pub(super) fn byte_order(text: &str) -> Option<&'static str> {
    let key = words(text).concat();
    BYTE_ORDERS.iter().find(|(_, list)| among(&key, list)).map(|(order, _)| *order)
}

pub(super) fn parse(text: &str) -> Option<DataType> {
    let text = text.to_lowercase();
    // `char[16]` and `uint16[4]`.
    if let Some((element, count)) = text.strip_suffix(']').and_then(|text| text.split_once('[')) {
        let count: u32 = count.trim().parse().ok().filter(|count| (1..=0xFFFF).contains(count))?;
        let element = parse(element)?;
        return match (element.family, element.bits) {
            (Family::Text | Family::Bytes, None) => {
                Some(DataType { bits: Some(count * 8), ..element })
            }
            (_, Some(8..)) => Some(DataType { count: Some(count), ..element }),
            _ => None,
        };
    }
    let spaced = text.replace("utf-8", "text").replace("utf8", "text").replace("754", " ");
    let mut tokens = Vec::new();
    for word in words(&spaced) {
        let chars: Vec<char> = word.chars().collect();
        let runs = chars.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        tokens.extend(runs.map(String::from_iter).filter(|token| token != "ieee"));
    }
    if tokens.is_empty() && text.contains("ieee") {
        tokens.push("float".into());
    }
    // A byte order stands before or after the rest.
    let split = |name: &[String], order: &[String]| {
        Some(DataType { byte_order: Some(byte_order(&order.concat())?), ..named(name)? })
    };
    named(&tokens).or_else(|| {
        (1..tokens.len().min(12))
            .map(|at| tokens.split_at(at))
            .find_map(|(head, tail)| split(head, tail).or_else(|| split(tail, head)))
    })
}

/// `uint32_t`, `32-bit unsigned`, `INT32U`, `float, 4 bytes`, `string(16)`.
fn named(tokens: &[String]) -> Option<DataType> {
    let plain = |family, bits| DataType { family, bits, count: None, byte_order: None };
    let family = |name: &str| UNSIZED.iter().find(|(_, list)| among(name, list)).map(|row| row.0);
    let sized = |name: &str| {
        let (family, bits, _) = SIZED.iter().find(|(_, _, list)| among(name, list))?;
        Some(plain(*family, Some(*bits)))
    };
    let Some(at) = tokens.iter().position(|token| token.parse::<u16>().is_ok()) else {
        let name = tokens.concat();
        // `U` or `F` alone is no type.
        return sized(&name).or(family(&name).filter(|_| name.len() > 2).map(|f| plain(f, None)));
    };
    let number: u32 = tokens[at].parse().ok().filter(|number| *number > 0)?;
    let unit = tokens.get(at + 1).and_then(|word| size_unit(word));
    let rest = tokens[at + 1 + usize::from(unit.is_some())..].iter().filter(|token| *token != "t");
    let name: String = tokens[..at].iter().chain(rest).map(String::as_str).collect();
    match family(&name) {
        Some(family @ (Family::Text | Family::Bytes)) => {
            Some(plain(family, Some(number * unit.unwrap_or(8))))
        }
        Some(family) => Some(plain(family, Some(number * unit.unwrap_or(1)))),
        None => sized(&name).filter(|ty| ty.bits == Some(number * unit.unwrap_or(1))),
    }
}

/// The bits in a unit of size.
pub(super) fn size_unit(word: &str) -> Option<u32> {
    const UNITS: [(u32, &str); 3] = [
        (1, "bit|bits|бит|бита|битах"),
        (8, "byte|bytes|chars|characters|байт|байта|байтах|байты|символов"),
        (16, "word|words|reg|regs|register|registers|регистр|регистра|регистров|регистрах|слов"),
    ];
    UNITS.iter().find(|(_, list)| among(word, list)).map(|(bits, _)| *bits)
}

impl Family {
    /// The description's name for a type of this size, if it has one.
    pub(super) fn type_name(self, bits: u32) -> Option<String> {
        Some(match (self, bits) {
            (Self::Bool, _) => "bool".into(),
            (Self::Unsigned, 8 | 16 | 24 | 32 | 48 | 64) => format!("u{bits}"),
            (Self::Signed, 8 | 16 | 24 | 32 | 48 | 64) => format!("i{bits}"),
            (Self::Bcd, 8 | 16 | 24 | 32 | 48 | 64) => format!("bcd{bits}"),
            (Self::Float, 16 | 32 | 64) => format!("f{bits}"),
            (Self::UnixTime, 32) => "time_t".into(),
            (Self::Text, 8..) => "string".into(),
            (Self::Bytes, 8..) => "bytes".into(),
            _ => return None,
        })
    }
}
