//! Walking an archive that is sought by position.
//!
//! When the meter adds a record, the others move away from the newest end: always where the newest
//! is first, and once the ring is full where it is last. A walk from the oldest would then skip one.
//! So rows are read in runs, and a run counts only if the head, the record that was newest at the
//! start, is still in its row afterwards. A record's age is its distance from the head.

use alloc::collections::{BTreeMap, VecDeque};

use jiff::SignedDuration;

use super::query::{Query, is_before};
use super::rows::{Rows, count};
use super::search::{Found, Goal, Search};
use super::window::{Raw, Window};
use super::{Progress, Warning};
use crate::profile::ByIndex;
use crate::{DateTime, Error, ErrorKind, Transport};

/// Requests for rows between two checks of the head.
const RUN: u32 = 32;

/// The same where records have no period. An unchecked row is then of no use after a failure.
const IRREGULAR_RUN: u32 = 8;

/// Runs in a row that appends may spoil.
const MAX_SPOILED_RUNS: u32 = 100;

/// Records that may be added between two checks, as during a long outage.
const MAX_APPENDS: u32 = 1000;

/// The ages still to deliver, from `next` down.
#[derive(Debug, Clone, Copy)]
struct Range {
    next: u32,
    youngest: u32,
}

#[derive(Debug)]
pub(super) struct Walk {
    query: Query,
    rows: Rows,
    head: Raw,
    /// The head's depth.
    shift: u32,
    /// For the rows after `until`, and for those in the range.
    too_new: Search,
    wanted: Search,
    /// What the last good run left to do, and the range as the present rows show it.
    confirmed: Option<Range>,
    range: Option<Range>,
    run: u32,
    spoiled: u32,
    last_time: Option<DateTime>,
    delivered: usize,
    pub progress: Progress,
}

impl Walk {
    /// None where the archive is empty.
    pub(super) async fn begin<T: Transport>(
        window: &mut Window<T>,
        rules: &'static ByIndex,
        query: Query,
    ) -> Result<Option<Self>, Error> {
        let count = count(window, rules).await?;
        if count == Some(0) {
            return Ok(None);
        }
        let mut rows = Rows::new(window, rules, count);
        let Some(head) = rows.get(window, 0, 1).await? else {
            return if count.is_some() {
                Err(window.error(ErrorKind::ArchiveChanged))
            } else {
                Ok(None)
            };
        };
        rows.count_again(window).await?;
        // The oldest records of a whole download are the next to be overwritten: secure them first.
        let whole = query.from.is_none() && query.last.is_none();
        Ok(Some(Self {
            query,
            rows,
            head,
            shift: 0,
            too_new: Search::default(),
            wanted: Search::default(),
            confirmed: None,
            range: None,
            run: if whole { 1 } else { longest_run(window) },
            spoiled: 0,
            last_time: None,
            delivered: 0,
            progress: Progress::default(),
        }))
    }

    /// Reads and checks one run. Returns whether the walk is over.
    pub(super) async fn step<T: Transport>(
        &mut self,
        window: &mut Window<T>,
        ready: &mut VecDeque<Raw>,
    ) -> Result<bool, Error> {
        if self.range.is_none() && !self.locate(window).await? {
            self.head_stayed(window).await?;
            return Ok(false);
        }
        let mut rest = self.range;
        let mut records = VecDeque::new();
        for _ in 0..self.run * u32::from(window.capacity()) {
            let Some(Range { next, youngest }) = rest else { break };
            let row = self.rows.get(window, next + self.shift, next - youngest + 1).await?;
            let time = row.as_ref().and_then(|record| window.time(record));
            let too_new = is_before(self.query.until, time);
            // With `last` the range already ends at `until`, so a later time is a step back.
            let more = next > youngest && !(too_new && self.query.last.is_none());
            rest = more.then(|| Range { next: next - 1, youngest });
            records.extend(row.filter(|_| self.query.admits(time) && !too_new));
            self.progress.fetched = self.progress.fetched.max(self.delivered + records.len());
        }
        if !self.head_stayed(window).await? {
            return Ok(false);
        }
        if self
            .confirmed
            .is_some_and(|confirmed| self.range.is_none_or(|range| range.next < confirmed.next))
        {
            window.warn(Warning::Overwritten);
        }
        self.rows.cache.split_off(&rest.map_or(0, |rest| rest.next + self.shift + 1));
        (self.range, self.confirmed) = (rest, rest);
        self.last_time = records.back().and_then(|record| window.time(record));
        self.delivered += records.len();
        ready.append(&mut records);
        Ok(rest.is_none())
    }

    /// Sets the range, which stays none if it is empty. Returns false if the search must go on.
    async fn locate<T: Transport>(&mut self, window: &mut Window<T>) -> Result<bool, Error> {
        let (rows, top, query) = (&mut self.rows, self.shift, self.query);
        let mut goal = Goal { top, limit: u32::MAX, from: query.from, budget: self.run };
        let mut youngest = 0;
        if let Some(confirmed) = self.confirmed {
            // Only the ring's end can have taken anything from a confirmed range.
            (youngest, goal.limit, goal.from) = (confirmed.youngest, confirmed.next + top, None);
        } else if let Some(last) = query.last {
            if let Some(until) = query.until {
                let from = Some(until.saturating_add(SignedDuration::from_nanos(1)));
                let Found::Deepest(too_new) =
                    self.too_new.find(window, rows, Goal { from, ..goal }).await?
                else {
                    return Ok(false);
                };
                youngest = too_new.map_or(0, |depth| depth - top + 1);
            }
            goal.limit =
                (top + youngest).saturating_add(u32::try_from(last - 1).unwrap_or(u32::MAX));
        }
        let Found::Deepest(deepest) = self.wanted.find(window, rows, goal).await? else {
            return Ok(false);
        };
        self.range = deepest
            .map(|depth| Range { next: depth - top, youngest })
            .filter(|range| range.next >= youngest);
        if let Some(range) = self.range.filter(|_| self.confirmed.is_none()) {
            let first =
                rows.cache.get(&(range.next + top)).and_then(|row| window.time(row.as_ref()?));
            let span = window.archive.period.zip(first.zip(query.until));
            let span =
                span.map_or(u32::MAX, |(period, (first, until))| period.between(first, until));
            self.progress.expected = Some(span.min(range.next - youngest) as usize + 1);
        }
        Ok(true)
    }

    /// Otherwise finds the head's new row, and forgets the rows read since the last check.
    async fn head_stayed<T: Transport>(&mut self, window: &mut Window<T>) -> Result<bool, Error> {
        let mut depth = self.shift;
        loop {
            self.rows.cache.remove(&depth);
            match self.rows.get(window, depth, 1).await? {
                Some(record) if record == self.head => break,
                Some(_) if self.spoiled < MAX_SPOILED_RUNS && depth - self.shift < MAX_APPENDS => {
                    self.rows.count_again(window).await?;
                    depth += 1;
                }
                _ => return Err(window.error(ErrorKind::ArchiveChanged)),
            }
        }
        let stayed = depth == self.shift;
        if stayed {
            (self.run, self.spoiled) = (longest_run(window).min(self.run * 2), 0);
        } else {
            self.rows.cache = BTreeMap::from([(depth, Some(self.head.clone()))]);
            (self.shift, self.range, self.run, self.spoiled) =
                (depth, None, self.run.div_ceil(4), self.spoiled + 1);
        }
        for search in [&mut self.too_new, &mut self.wanted] {
            if stayed { search.confirm() } else { search.doubt(&self.rows, self.spoiled > 2) }
        }
        Ok(stayed)
    }

    /// The rows read since the last check, as far as their times show that none was skipped.
    pub(super) fn take_held<T: Transport>(&mut self, window: &Window<T>) -> VecDeque<Raw> {
        let (Some(range), Some(period)) = (self.range, window.archive.period) else {
            return VecDeque::new();
        };
        let rows = (range.youngest..=range.next)
            .rev()
            .map_while(|age| self.rows.cache.remove(&(age + self.shift))?);
        let mut previous = self.last_time;
        let follows = |record: &Raw| {
            let time = window.time(record);
            let expected =
                core::mem::replace(&mut previous, time).map(|previous| period.after(previous, 1));
            time.is_some()
                && expected.is_none_or(|expected| Some(expected) == time)
                && !is_before(self.query.until, time)
        };
        rows.take_while(follows).collect()
    }
}

fn longest_run<T: Transport>(window: &Window<T>) -> u32 {
    if window.archive.period.is_some() { RUN } else { IRREGULAR_RUN }
}
