//! Finding a time, or the end, among rows that are sought by position.
//!
//! The search doubles its stride and then bisects. That is enough unless the meter answers past its
//! last row with its first rows again. The stride never exceeds the way already come, so such a row
//! is no older than the last good one, which gives it away while times are in order. Where they may
//! not be, the search goes row by row until the first row comes round.

use super::query::is_before;
use super::rows::Rows;
use super::window::{Raw, Window};
use crate::{DateTime, Error, Transport};

/// What to look for.
#[derive(Debug, Clone, Copy)]
pub(super) struct Goal {
    /// The shallowest and the deepest row of interest.
    pub top: u32,
    pub limit: u32,
    /// The earliest time of interest.
    pub from: Option<DateTime>,
    /// How many rows to go one by one before the caller must check that they have not moved.
    pub budget: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Found {
    /// The deepest row of interest, if there is one.
    Deepest(Option<u32>),
    /// The budget is spent.
    NotYet,
}

#[derive(Debug, Default)]
pub(super) struct Search {
    /// Rows down to this depth are of interest. An append keeps that true.
    inside: u32,
    /// The same, as of the last time that the rows were seen not to have moved.
    proven: u32,
    row_by_row: bool,
}

impl Search {
    /// The rows have not moved since the last check.
    pub(super) fn confirm(&mut self) {
        self.proven = self.inside;
    }

    /// They have, so a row that came round was compared with an outdated first row.
    pub(super) fn doubt(&mut self, rows: &Rows, often: bool) {
        if rows.known_to_come_round() {
            self.inside = self.proven;
            self.row_by_row |= often;
        }
    }

    pub(super) async fn find<T: Transport>(
        &mut self,
        window: &mut Window<T>,
        rows: &mut Rows,
        goal: Goal,
    ) -> Result<Found, Error> {
        let Goal { top, from, mut budget, .. } = goal;
        let (limit, period) = (goal.limit.min(rows.deepest), window.archive.period);
        if self.inside <= top {
            let head = rows.get(window, top, 1).await?;
            if head.is_none_or(|head| is_before(window.time(&head), from)) {
                return Ok(Found::Deepest(None));
            }
        }
        self.inside =
            self.inside.max(top).max(if from.is_none() && rows.are_counted() { limit } else { 0 });
        let whole = from.is_none() && limit == rows.deepest;
        let (mut stride, mut outside, mut guessed) = (1u32, None::<u32>, false);
        while self.inside < limit {
            let low = self.inside;
            let low_time = rows.get(window, low, 1).await?.and_then(|record| window.time(&record));
            let depth = match outside {
                _ if self.row_by_row && budget == 0 => return Ok(Found::NotYet),
                _ if self.row_by_row => low + 1,
                Some(high) if core::mem::take(&mut guessed) => (low + 1).max(high - 1),
                Some(high) => low + ((high - low) / 2).max(1),
                None => {
                    // With no holes, the period tells the first row that is too old.
                    let periods = period
                        .zip(from.zip(low_time))
                        .map(|(period, (from, low))| period.between(from, low));
                    guessed = periods.is_some_and(|periods| periods < stride);
                    low.saturating_add(
                        periods.map_or(stride, |periods| periods.min(stride - 1) + 1),
                    )
                    .min(limit)
                }
            };
            budget -= u32::from(self.row_by_row);
            let record = rows.get(window, depth, 1).await?;
            let time = record.as_ref().and_then(|record| window.time(record));
            let on_schedule = period.zip(time).is_some_and(|(period, time)| {
                Some(period.after(time, (depth - low).into())) == low_time
            });
            let inside = match record {
                None => false,
                Some(_) if is_before(time, from) => false,
                Some(record) if self.row_by_row => {
                    !is_first_row_again(window, rows, depth, &record).await?
                }
                Some(_) if rows.are_counted() || on_schedule && !whole => true,
                Some(record) => {
                    if !rows.comes_round(window).await? {
                        true
                    } else if from.is_some() && (depth > low + 1 || is_before(time, low_time)) {
                        is_before(time, low_time)
                    } else if from.is_some()
                        && is_first_row_again(window, rows, depth, &record).await?
                    {
                        false
                    } else {
                        (self.row_by_row, self.inside) = (true, self.proven.max(top));
                        continue;
                    }
                }
            };
            match inside {
                true => (self.inside, stride) = (depth, stride.saturating_mul(2)),
                false if depth == low + 1 => break,
                false => outside = Some(depth),
            }
            outside = outside.filter(|high| *high > self.inside);
        }
        Ok(Found::Deepest(Some(self.inside.min(limit))))
    }
}

/// A record can equal the first by chance, so the row after it must fit too.
async fn is_first_row_again<T: Transport>(
    window: &mut Window<T>,
    rows: &mut Rows,
    depth: u32,
    record: &Raw,
) -> Result<bool, Error> {
    if rows.get(window, 0, 1).await?.as_ref() != Some(record) {
        return Ok(false);
    }
    let next = rows.get(window, depth + 1, 1).await?;
    Ok(next.as_ref() == Some(record) || next == rows.get(window, 1, 1).await?)
}
