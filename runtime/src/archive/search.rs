//! Finding a time, or the end, among rows that are sought by position.
//!
//! The search doubles its stride and then bisects. It never jumps further than it has come, because
//! some meters answer past their last row with their first rows again: such a row is then no older
//! than the last good one, which gives it away.

use super::Warning;
use super::by_index::Rows;
use super::query::is_before;
use super::window::{Raw, Window};
use crate::{DateTime, Error, Transport};

#[derive(Debug)]
pub(super) struct Search {
    /// Rows down to this depth are known to exist.
    exists: u32,
    /// Rows down to this depth are known to be wanted.
    inside: u32,
    rounds: Rounds,
}

/// Whether the meter answers past its last row with records, which matters once times are out of order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Rounds {
    Unknown,
    Never,
    Comes,
}

impl Search {
    pub(super) fn new(exists: u32) -> Self {
        Self { exists, inside: 0, rounds: Rounds::Unknown }
    }

    /// The deepest row from `top` to `limit` whose record is at or after `from`.
    pub(super) async fn deepest<T: Transport>(
        &mut self,
        window: &mut Window<T>,
        rows: &mut Rows,
        top: u32,
        limit: u32,
        from: Option<DateTime>,
    ) -> Result<Option<u32>, Error> {
        let limit = limit.min(rows.deepest);
        if self.inside < top || self.inside == 0 {
            let head = rows.get(window, top, 1).await?;
            if head.is_none_or(|head| is_before(window.time(&head), from)) {
                return Ok(None);
            }
        }
        self.inside = self.inside.max(top).max(if from.is_none() { self.exists } else { 0 });
        let (mut stride, mut outside, mut guessed) = (1u32, None::<u32>, false);
        while self.inside < limit {
            let low = self.inside;
            let low_time = rows.get(window, low, 1).await?.and_then(|record| window.time(&record));
            let depth = match outside {
                Some(high) if core::mem::take(&mut guessed) => low.max(high - 2) + 1,
                Some(high) => low + ((high - low) / 2).max(1),
                None => {
                    // With no holes, the period tells the first row that is too old.
                    let times = window.archive.period.zip(from.zip(low_time));
                    let guess = times.map_or(u32::MAX, |(period, (from, low))| {
                        period.between(from, low).saturating_add(1)
                    });
                    guessed = guess <= stride;
                    low.saturating_add(stride.min(guess)).min(limit)
                }
            };
            let record = rows.get(window, depth, 1).await?;
            let time = record.as_ref().and_then(|record| window.time(record));
            let certain = depth <= self.exists || self.rounds == Rounds::Never;
            let inside = match record {
                None => false,
                Some(_) if is_before(time, from) => false,
                Some(_) if certain => true,
                Some(record) if depth == low + 1 => {
                    let genuine = !is_first_row_again(window, rows, depth, &record).await?;
                    if genuine && is_before(low_time, time) {
                        self.note_disorder(window, rows, low_time, time).await?;
                    }
                    genuine
                }
                Some(_) => is_before(time, low_time),
            };
            match (inside, outside) {
                (false, _) if depth == low + 1 => break,
                (false, _) => outside = Some(depth),
                // What looked like the end was a repeated time or a step back.
                (true, Some(high)) if high == depth => {
                    (self.inside, outside, stride) = (depth, None, 1)
                }
                (true, _) => (self.inside, stride) = (depth, stride.saturating_mul(2)),
            }
            if self.rounds == Rounds::Comes {
                stride = 1;
            }
        }
        Ok(Some(self.inside.min(limit)))
    }

    /// Times no longer give away a row that has come round. If this meter's do, go row by row.
    async fn note_disorder<T: Transport>(
        &mut self,
        window: &mut Window<T>,
        rows: &mut Rows,
        newer: Option<DateTime>,
        older: Option<DateTime>,
    ) -> Result<(), Error> {
        if let Some((to, from)) = newer.zip(older) {
            window.warn(Warning::ClockSetBack { from, to });
        }
        if self.rounds == Rounds::Unknown {
            self.rounds = match rows.get(window, rows.deepest, 1).await {
                Ok(Some(_)) => Rounds::Comes,
                Err(error) if error.exception().is_none() => return Err(error),
                _ => Rounds::Never,
            };
        }
        Ok(())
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
    Ok(next.is_some() && (next.as_ref() == Some(record) || next == rows.get(window, 1, 1).await?))
}
