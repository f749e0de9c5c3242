//! From values to text and JSON.

use std::fmt::{self, Display};

use super::Value;

fn joined<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// The shortest form that reads back as the same float, with an exponent only where it is extreme.
fn float<F: fmt::Debug>(value: F) -> String {
    let text = format!("{value:?}");
    text.strip_suffix(".0").map_or_else(|| text.clone(), str::to_owned)
}

/// For people. Text is as the meter holds it, so a terminal needs it escaped.
impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => f.write_str("no value"),
            Self::Absent => f.write_str("absent"),
            Self::Unusable(value) => write!(f, "unusable ({value})"),
            Self::Bool(value) => value.fmt(f),
            Self::Integer(value) | Self::Enum { value, name: None } => value.fmt(f),
            Self::Decimal(value) => value.normalize().fmt(f),
            Self::F32(value) => f.write_str(&float(value)),
            Self::F64(value) => f.write_str(&float(value)),
            Self::Enum { name: Some(text), .. } | Self::Text(text) => f.write_str(text),
            Self::Flags { bits: 0, .. } => f.write_str("none"),
            Self::Flags { names, .. } => f.write_str(&names.join(", ")),
            Self::Date(value) => value.fmt(f),
            Self::DateTime(value) => value.fmt(f),
            Self::Bytes(bytes) => bytes.iter().try_for_each(|byte| write!(f, "{byte:02X}")),
            Self::List(values) => write!(f, "[{}]", joined(values, ", ")),
            Self::Record(fields) => {
                write!(
                    f,
                    "{{ {} }}",
                    joined(fields.iter().map(|(name, value)| format!("{name}: {value}")), ", ")
                )
            }
        }
    }
}

impl Value {
    /// The value as JSON on one line. It is text because no JSON library's number holds every
    /// decimal exactly.
    ///
    /// No value, an absent field, an unusable value, NaN and infinity are all `null`.
    pub fn to_json(&self) -> String {
        match self {
            Self::F32(value) if value.is_finite() => format!("{value:?}"),
            Self::F64(value) if value.is_finite() => format!("{value:?}"),
            Self::None | Self::Absent | Self::Unusable(_) | Self::F32(_) | Self::F64(_) => {
                "null".into()
            }
            Self::Bool(_) | Self::Integer(_) | Self::Decimal(_) | Self::Enum { name: None, .. } => {
                self.to_string()
            }
            Self::Enum { .. }
            | Self::Date(_)
            | Self::DateTime(_)
            | Self::Text(_)
            | Self::Bytes(_) => quoted(&self.to_string()),
            Self::Flags { names, .. } => {
                format!("[{}]", joined(names.iter().map(|name| quoted(name)), ","))
            }
            Self::List(values) => format!("[{}]", joined(values.iter().map(Self::to_json), ",")),
            Self::Record(fields) => {
                let entries = fields
                    .iter()
                    .map(|(name, value)| format!("{}:{}", quoted(name), value.to_json()));
                format!("{{{}}}", joined(entries, ","))
            }
        }
    }
}
