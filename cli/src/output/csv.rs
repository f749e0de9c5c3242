//! CSV in which text stays text, also in a spreadsheet.

use meterc_codegen::value::Value;

/// A cell of text. An apostrophe goes before what a spreadsheet would take for a formula, and
/// before an apostrophe, so that removing one always gives the text back.
pub(crate) fn text(text: &str) -> String {
    let guarded =
        text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\'', '\t', '\r']);
    let text = if guarded { format!("'{text}") } else { text.to_owned() };
    // Spreadsheets in many locales split at semicolons.
    if text.contains([',', ';', '\t', '"', '\r', '\n']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

/// The cell for a single value. It is empty where JSON has `null`.
pub(crate) fn value(value: &Value) -> String {
    match value {
        Value::None | Value::Absent | Value::Unusable(_) => String::new(),
        Value::F32(number) if !number.is_finite() => String::new(),
        Value::F64(number) if !number.is_finite() => String::new(),
        Value::Flags { names, .. } => text(&names.join("|")),
        Value::Text(_) | Value::Enum { name: Some(_), .. } | Value::List(_) | Value::Record(_) => {
            text(&value.to_string())
        }
        _ => value.to_string(),
    }
}

/// A line of cells from [`text`] and [`value`], with its line feed.
pub(crate) fn line(cells: impl IntoIterator<Item = String>) -> String {
    let line = cells.into_iter().collect::<Vec<_>>().join(",");
    // Readers skip a blank line.
    if line.is_empty() { "\"\"\n".into() } else { line + "\n" }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_become_text_and_negative_numbers_stay_numbers() {
        let texts = ["=1+1", " @SUM(A1)", "-5", "'a", "a;=1", "say \"a\"\nb"];
        let cells = texts.map(|text| value(&Value::Text(text.into())));
        assert_eq!(
            cells,
            ["'=1+1", "' @SUM(A1)", "'-5", "''a", "\"a;=1\"", "\"say \"\"a\"\"\nb\""]
        );
        let numbers = [Value::Integer(-5), Value::F32(-0.1), Value::F64(f64::NEG_INFINITY)];
        assert_eq!(line(numbers.iter().map(value)), "-5,-0.1,\n");
    }
}
