//! Errors and warnings, with the lines that they concern.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use indexmap::IndexSet;

use super::excerpt::{Excerpt, Quoter, printable};
use super::finding::{Finding, Findings};
use super::source::Source;
use super::tree::Node;
use crate::diagnostic::{Diagnostic, Severity};

/// The findings shown. The rest are counted.
const MAX_SHOWN: usize = 200;
const MAX_LABELS: usize = 10;
/// The characters of a message or a help.
const MAX_TEXT: usize = 600;

/// What is wrong with a description: each finding with its file, line, column, source and help.
///
/// `Display` and `Debug` both give plain text, so that `unwrap` and `?` in `main` show it well.
#[derive(Clone, Default)]
pub struct Report {
    shown: Vec<Shown>,
    omitted: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Shown {
    is_error: bool,
    message: String,
    excerpts: Vec<Excerpt>,
    help: Option<String>,
}

impl Report {
    /// Whether there is nothing to report.
    pub fn is_empty(&self) -> bool {
        self.shown.is_empty()
    }

    /// The text with a terminal's colours.
    pub fn colored(&self) -> String {
        self.render(Renderer::styled())
    }

    pub(super) fn new(mut diagnostics: Vec<Diagnostic>, tree: &Node, sources: &[Source]) -> Self {
        diagnostics.sort_by_key(|diagnostic| diagnostic.severity != Severity::Error);
        let omitted = diagnostics.len().saturating_sub(MAX_SHOWN);
        let findings = diagnostics.into_iter().take(MAX_SHOWN).map(|diagnostic| {
            let Diagnostic { severity, message, labels, help } = diagnostic;
            let labels =
                labels.into_iter().take(MAX_LABELS).map(|label| (tree.locate(&label), label.text));
            Finding { severity, message, labels: labels.collect(), help }
        });
        Self { omitted, ..Self::of_findings(findings.collect(), sources) }
    }

    pub(super) fn of_findings(mut findings: Vec<Finding>, sources: &[Source]) -> Self {
        if findings.is_empty() {
            return Self::default();
        }
        findings.sort_by_key(|finding| finding.labels.first().map(|(place, _)| *place));
        let quoter = Quoter::new(sources);
        // What is wrong under an anchor is found once for each alias.
        let shown: IndexSet<_> = (findings.iter().take(MAX_SHOWN))
            .map(|finding| Shown {
                is_error: finding.severity == Severity::Error,
                message: printable(&finding.message, MAX_TEXT),
                excerpts: quoter.excerpts(&finding.labels),
                help: finding.help.as_deref().map(|help| printable(help, MAX_TEXT)),
            })
            .collect();
        Self {
            shown: shown.into_iter().collect(),
            omitted: findings.len().saturating_sub(MAX_SHOWN),
        }
    }

    fn render(&self, renderer: Renderer) -> String {
        // Excerpts are already short enough, and the renderer's own cuts would hide labels' causes.
        let renderer = renderer.term_width(2000);
        let mut parts: Vec<_> = self.shown.iter().map(|shown| shown.render(&renderer)).collect();
        // The search for syntax errors stops at its limit, so there may be more than were counted.
        let at_least = if self.omitted + MAX_SHOWN >= Findings::MAX { "at least " } else { "" };
        if self.omitted > 0 {
            parts.push(format!("and {at_least}{} more, not shown", self.omitted));
        }
        parts.join("\n\n")
    }
}

impl Shown {
    fn render(&self, renderer: &Renderer) -> String {
        // A cut line's place is given apart from it, and the renderer then adds a header for none.
        let is_bare_header = |line: &str| {
            let mut runs = line.split('\x1b').map(|run| {
                run.split_once('m')
                    .filter(|_| run.starts_with('['))
                    .map_or(run, |(_, text)| text)
                    .trim()
            });
            runs.all(|text| matches!(text, "" | ":::"))
        };
        let text = renderer.render(&[self.group()]);
        text.lines().filter(|line| !is_bare_header(line)).collect::<Vec<_>>().join("\n")
    }

    fn group(&self) -> Group<'_> {
        let level = if self.is_error { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(&self.message));
        for excerpt in &self.excerpts {
            let marks = excerpt.marks.iter().map(|mark| {
                let kind =
                    if mark.main { AnnotationKind::Primary } else { AnnotationKind::Context };
                let label = Some(mark.label.as_str()).filter(|label| !label.is_empty());
                kind.span(mark.bytes.clone()).label(label)
            });
            let snippet =
                Snippet::source(&excerpt.text).line_start(excerpt.first_line).annotations(marks);
            group = match excerpt.column {
                None => group.element(snippet.path(&excerpt.file)),
                Some(column) => group
                    .element(
                        Origin::path(&excerpt.file).line(excerpt.first_line).char_column(column),
                    )
                    .element(snippet),
            };
        }
        group.elements(self.help.iter().map(|help| Level::HELP.message(help)))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Renderer::plain()))
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Report {}
