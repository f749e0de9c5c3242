//! Finding where a file ends within a meter's records, by content and position.
//!
//! Times cannot tell: several records may share one, even be identical, and a clock may step back.

use std::collections::HashSet;
use std::hash::Hash;

/// Compares the start of a download with the end of a file.
pub(super) struct Overlap<'a, R> {
    file: &'a [R],
    stored: &'a HashSet<&'a R>,
    seen: Vec<R>,
    /// The longest run that ends as the file does: how long it is, and how many records it ends after.
    best: Option<(usize, usize)>,
}

impl<'a, R: Eq + Hash> Overlap<'a, R> {
    /// `stored` is the set of `file`.
    pub(super) fn new(file: &'a [R], stored: &'a HashSet<&'a R>) -> Self {
        Self { file, stored, seen: Vec::new(), best: None }
    }

    /// Takes the download's next record. Returns whether the file lacks any like it, in which case
    /// an end found so far is final.
    pub(super) fn push(&mut self, record: R) -> bool {
        let is_new = !self.stored.contains(&record);
        self.seen.push(record);
        let pairs = self.seen.iter().rev().zip(self.file.iter().rev());
        let run = pairs.take_while(|(seen, stored)| seen == stored).count();
        // Of equal runs the first, since the records after it are then new ones that look the same.
        if run > self.best.map_or(0, |(longest, _)| longest) {
            self.best = Some((run, self.seen.len()));
        }
        is_new
    }

    /// How many of the download's records come up to and with the file's last.
    pub(super) fn end(&self) -> Option<usize> {
        self.best.map(|(_, end)| end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What is appended to `file`, where each letter is a record.
    fn lacking(file: &str, download: &'static str) -> Option<&'static str> {
        let stored = file.as_bytes().iter().collect();
        let mut overlap = Overlap::new(file.as_bytes(), &stored);
        let _ = download.bytes().any(|record| overlap.push(record) && overlap.end().is_some());
        overlap.end().map(|end| &download[end..])
    }

    #[test]
    fn identical_records_are_told_apart_by_position() {
        assert_eq!(lacking("xaa", "aa"), Some(""));
        assert_eq!(lacking("xaa", "aaab"), Some("ab"));
        assert_eq!(lacking("xa", "aaa"), Some("aa"));
        assert_eq!(lacking("xaba", "ababac"), Some("bac"));
        assert_eq!(lacking("xa", "abxa"), Some("bxa"));
    }

    #[test]
    fn a_download_may_start_before_the_file_or_span_a_gap_in_it() {
        assert_eq!(lacking("bc", "abcd"), Some("d"));
        assert_eq!(lacking("ac", "abcd"), Some("d"));
    }

    #[test]
    fn a_download_without_the_last_record_has_no_end() {
        assert_eq!(lacking("abc", "de"), None);
        assert_eq!(lacking("abc", "abd"), None);
    }
}
