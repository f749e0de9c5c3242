//! Walking an archive that is sought by position.
//!
//! When the meter adds a record, the others move away from the newest end: always where the newest
//! is first, and once the ring is full where it is last. A walk from the oldest would then skip one.
//! So rows are read in runs, and a run counts only if the head, the record that was newest at the
//! start, is still in its row afterwards.
//!
//! A row's depth is its distance from the newest end. A record's age is its distance from the head.

use alloc::collections::{BTreeMap, VecDeque};

use super::query::{Query, is_before};
use super::search::Search;
use super::window::{Raw, Window};
use super::{Progress, Warning};
use crate::meter::Variables;
use crate::profile::{Action, ByIndex, Variable};
use crate::{DateTime, Error, ErrorKind, Transport};

/// Requests for rows between two checks of the head.
const RUN: u32 = 32;

/// The same where records have no period. An unchecked row is then of no use after a failure.
const IRREGULAR_RUN: u32 = 8;

/// Runs in a row that an append may spoil.
const MAX_SPOILED_RUNS: u32 = 100;

pub(super) async fn count<T: Transport>(
    window: &mut Window<T>,
    rules: &ByIndex,
) -> Result<Option<u32>, Error> {
    let Some((read, int)) = rules.count else { return Ok(None) };
    let count = int
        .get(&window.describe(read).await?)
        .map_err(|cause| window.error(ErrorKind::Value(cause)))?;
    Ok(Some(count.clamp(0, u32::MAX.into()) as u32))
}

/// Rows by depth, each read once until the archive moves.
#[derive(Debug)]
pub(super) struct Rows {
    rules: &'static ByIndex,
    /// The deepest that there can be.
    pub deepest: u32,
    cache: BTreeMap<u32, Option<Raw>>,
}

impl Rows {
    /// None past the end.
    pub(super) async fn get<T: Transport>(
        &mut self,
        window: &mut Window<T>,
        depth: u32,
        wanted: u32,
    ) -> Result<Option<Raw>, Error> {
        if depth <= self.deepest && !self.cache.contains_key(&depth) {
            // The walk goes on towards depth 0, so a wide window takes the rows on that side.
            let count = wanted.min(depth + 1).min(window.capacity().into());
            let newest_first = self.rules.newest_first;
            let row = if newest_first { depth + 1 - count } else { self.deepest - depth };
            let place = Variables { index: self.rules.first + row, ..Variables::default() };
            let slots = window.read(place, 0, count as u16).await?;
            let short = newest_first && slots.len() < count as usize;
            for (slot, row) in slots.into_iter().zip(row..) {
                self.cache.insert(if newest_first { row } else { self.deepest - row }, slot);
            }
            if short {
                let place = Variables { index: self.rules.first + depth, ..Variables::default() };
                self.cache.insert(depth, window.read(place, 0, 1).await?.swap_remove(0));
            }
        }
        Ok(self.cache.get(&depth).cloned().flatten())
    }

    async fn get_afresh<T: Transport>(
        &mut self,
        window: &mut Window<T>,
        depth: u32,
    ) -> Result<Option<Raw>, Error> {
        self.cache.remove(&depth);
        self.get(window, depth, 1).await
    }
}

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
    /// Depths known to be after `until`, and to be in the range. An append keeps both true.
    too_new: Search,
    wanted: Search,
    /// What the last good run left to do, and the range as far as the present rows show it.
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
        let highest_index = window.archive.seek.iter().filter_map(|step| match step.action {
            Action::Write { variables, .. } => {
                variables.iter().find_map(|variable| match variable {
                    Variable::Index(int) => Some(int.limits().1.min(i32::MAX.into()) as u32),
                    _ => None,
                })
            }
            _ => None,
        });
        let deepest = highest_index.min().unwrap_or(0).saturating_sub(rules.first);
        let deepest = match count {
            Some(0) => return Ok(None),
            Some(count) if !rules.newest_first => deepest.min(count - 1),
            _ => deepest,
        };
        let mut rows = Rows { rules, deepest, cache: BTreeMap::new() };
        let Some(head) = rows.get(window, 0, 1).await? else {
            return if count.is_some() {
                Err(window.error(ErrorKind::ArchiveChanged))
            } else {
                Ok(None)
            };
        };
        let known = count.map_or(0, |count| (count - 1).min(deepest));
        Ok(Some(Self {
            query,
            rows,
            head,
            shift: 0,
            too_new: Search::new(known),
            wanted: Search::new(known),
            confirmed: None,
            range: None,
            run: 0,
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
        if self.range.is_none() {
            self.range = self.locate(window).await?;
        }
        let mut rest = self.range;
        let mut records = VecDeque::new();
        for _ in 0..self.run * u32::from(window.capacity()) {
            let Some(Range { next, youngest }) = rest else { break };
            let row = self.rows.get(window, next + self.shift, next - youngest + 1).await?;
            let time = row.as_ref().and_then(|record| window.time(record));
            rest = (next > youngest).then(|| Range { next: next - 1, youngest });
            if is_before(self.query.until, time) && self.query.last.is_none() {
                rest = None;
            } else {
                records.extend(
                    row.filter(|_| self.query.admits(time) && !is_before(self.query.until, time)),
                );
                self.progress.fetched = self.progress.fetched.max(self.delivered + records.len());
            }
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
        self.rows
            .cache
            .retain(|depth, _| rest.is_some_and(|rest| *depth <= rest.next + self.shift));
        (self.range, self.confirmed, self.spoiled) = (rest, rest, 0);
        self.run = (self.run * 2).min(longest_run(window));
        self.last_time = records.back().and_then(|record| window.time(record));
        self.delivered += records.len();
        ready.append(&mut records);
        Ok(rest.is_none())
    }

    async fn locate<T: Transport>(
        &mut self,
        window: &mut Window<T>,
    ) -> Result<Option<Range>, Error> {
        let (rows, shift, query) = (&mut self.rows, self.shift, self.query);
        let (mut youngest, mut oldest, mut from) = (0, u32::MAX, query.from);
        if let Some(confirmed) = self.confirmed {
            // Only the ring's end can have taken anything from a confirmed range.
            (youngest, oldest, from) = (confirmed.youngest, confirmed.next, None);
        } else if let Some(last) = query.last {
            if let Some(until) = query.until {
                let after = until.saturating_add(jiff::SignedDuration::from_nanos(1));
                let too_new =
                    self.too_new.deepest(window, rows, shift, u32::MAX, Some(after)).await?;
                youngest = too_new.map_or(0, |depth| depth - shift + 1);
            }
            oldest = youngest.saturating_add(u32::try_from(last - 1).unwrap_or(u32::MAX));
        }
        let limit = oldest.saturating_add(shift);
        let Some(depth) = self.wanted.deepest(window, rows, shift, limit, from).await? else {
            return Ok(None);
        };
        let range =
            Some(Range { next: depth - shift, youngest }).filter(|range| range.next >= youngest);
        if let Some(range) = range.filter(|_| self.confirmed.is_none()) {
            let first = rows
                .get(window, depth, range.next - youngest + 1)
                .await?
                .and_then(|record| window.time(&record));
            let span = window
                .archive
                .period
                .zip(first.zip(query.until))
                .map(|(period, (first, until))| period.between(first, until));
            self.progress.expected =
                Some((range.next - youngest).min(span.unwrap_or(u32::MAX)) as usize + 1);
            // The oldest records of a whole download are the next to be overwritten: secure them first.
            let whole = query.from.is_none() && query.last.is_none();
            if self.run == 0 {
                self.run = if whole { 1 } else { longest_run(window) };
            }
        }
        Ok(range)
    }

    /// Otherwise finds the head's new row, and forgets the rows read since the last check.
    async fn head_stayed<T: Transport>(&mut self, window: &mut Window<T>) -> Result<bool, Error> {
        let mut depth = self.shift;
        loop {
            match self.rows.get_afresh(window, depth).await? {
                Some(record) if record == self.head => break,
                Some(_)
                    if self.spoiled < MAX_SPOILED_RUNS && depth - self.shift < MAX_SPOILED_RUNS =>
                {
                    depth += 1
                }
                _ => return Err(window.error(ErrorKind::ArchiveChanged)),
            }
        }
        if depth == self.shift {
            return Ok(true);
        }
        self.rows.cache = BTreeMap::from([(depth, Some(self.head.clone()))]);
        (self.shift, self.range, self.run) = (depth, None, self.run.div_ceil(4));
        self.spoiled += 1;
        Ok(false)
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
