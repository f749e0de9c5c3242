//! Lengths of time as arguments.

use std::time::Duration;

use jiff::{Span, SpanRelativeTo};

/// A length above zero, such as `500ms`, `1.5s`, `2min` or `1d`.
pub(crate) fn parse(text: &str) -> Result<Duration, String> {
    let span = text.trim().parse::<Span>().ok();
    span.and_then(|span| span.to_duration(SpanRelativeTo::days_are_24_hours()).ok())
        .filter(|length| length.is_positive())
        .map(|length| length.unsigned_abs())
        .ok_or_else(|| "expected a time above zero with its unit, such as 500ms, 5s or 2min".into())
}
