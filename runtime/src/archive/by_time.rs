//! Walking an archive that is sought by time.
//!
//! Times can repeat, so the walk never seeks "the next time". It seeks an anchor, a record that is
//! newer than all before it and so is where a seek lands, and counts slots from there.

use alloc::collections::{BTreeSet, VecDeque};
use alloc::vec::Vec;

use jiff::SignedDuration;

use super::query::{Query, is_before};
use super::window::{Raw, Window};
use super::{Progress, Warning};
use crate::codec::{CRC_32, Part, Time};
use crate::meter::Variables;
use crate::profile::{ByTime, Period, Variable};
use crate::{DateTime, Error, ErrorKind, Transport};

/// The times of the oldest and the newest record, unless there are none.
pub(super) async fn bounds<T: Transport>(
    window: &mut Window<T>,
    rules: &ByTime,
) -> Result<Option<(DateTime, DateTime)>, Error> {
    let first = window.describe(rules.oldest.0).await?;
    let second = if rules.newest.0 == rules.oldest.0 {
        first.clone()
    } else {
        window.describe(rules.newest.0).await?
    };
    let invalid = |cause| window.error(ErrorKind::Value(cause));
    Ok(rules
        .oldest
        .1
        .get(&first)
        .map_err(invalid)?
        .zip(rules.newest.1.get(&second).map_err(invalid)?))
}

/// The least step in time that a seek can say.
fn resolution<T: Transport>(window: &Window<T>) -> SignedDuration {
    let has = |part| {
        window.sought().any(|variable| match variable {
            Variable::Time(Time::Calendar(calendar)) => calendar.parts().contains(&part),
            other => matches!(other, Variable::Time(Time::Unix(_))),
        })
    };
    let steps = [(Part::Second, 1), (Part::Minute, 60), (Part::Hour, 3600)];
    SignedDuration::from_secs(
        steps.into_iter().find(|(part, _)| has(*part)).map_or(86_400, |(_, step)| step),
    )
}

fn at(time: Option<DateTime>) -> Variables<'static> {
    Variables { time, ..Variables::default() }
}

#[derive(Debug)]
pub(super) struct Walk {
    rules: &'static ByTime,
    query: Query,
    period: Period,
    /// The earliest time worth seeking.
    floor: DateTime,
    pass: Pass,
    /// With `last`: what the present pass has found, and what the later records were.
    found: VecDeque<Raw>,
    later: VecDeque<Raw>,
    /// How many periods the last pass went back.
    reach: i64,
    pub progress: Progress,
}

/// One run through the archive, oldest first.
#[derive(Debug)]
struct Pass {
    /// Where it began.
    start: DateTime,
    until: Option<DateTime>,
    newest: DateTime,
    /// The newest record when the download began, which ends it.
    target: Option<Raw>,
    /// What is sought, and the slot to read next.
    origin: DateTime,
    slot: u16,
    mode: Mode,
    /// The latest time passed.
    high: Option<DateTime>,
    last: Option<(Raw, DateTime)>,
    /// Whether a record out of order has come since the origin was set.
    disordered: bool,
    /// A checksum of each record passed. One that has a twin cannot be found by content.
    seen: BTreeSet<u32>,
    /// Whether looking for the last record by content has been tried, or would be of no use.
    looked_for: bool,
    ending: Ending,
    done: bool,
}

/// After a step back, an earlier record can be like the newest in every byte.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Ending {
    NotYet,
    /// The last record was like the newest. It was the newest if the next slot is empty.
    Likely,
    /// A record follows it. That is an append if the newest is another by now.
    Doubtful,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Mode {
    /// At a time that is no known record's. What is too early or already passed is skipped.
    Entering,
    /// Counting slots from the origin.
    Counting,
    /// Looking for the anchor by content, because what followed it was not what the period predicts.
    Verifying,
    /// Looking for the last record by content, because the window ran out after a step back.
    Relocating,
}

impl Walk {
    /// None where the archive has nothing for the query.
    pub(super) async fn begin<T: Transport>(
        window: &mut Window<T>,
        rules: &'static ByTime,
        query: Query,
    ) -> Result<Option<Self>, Error> {
        let Some((oldest, mut newest)) = bounds(window, rules).await? else { return Ok(None) };
        let floor = query.from.map_or(oldest, |from| from.max(oldest));
        if floor > newest.max(oldest) || is_before(query.until, Some(floor)) {
            return Ok(None);
        }
        let mut target = None;
        if rules.zero_seeks_newest && !is_before(query.until, Some(newest)) {
            target = match window.read(at(None), 0, 1).await {
                Err(error)
                    if error.exception().is_some() || *error.kind() == ErrorKind::ForeignRecord =>
                {
                    None
                }
                slots => slots?.swap_remove(0),
            };
            newest = target.as_ref().and_then(|record| window.time(record)).unwrap_or(newest);
        }
        let period = window.archive.period.unwrap_or(Period::Seconds(1));
        let end = query.until.map_or(newest, |until| until.min(newest));
        let reach = query.last.map(|last| i64::try_from(last).unwrap_or(i64::MAX));
        // One more period back where the end may fall between two records.
        let start = reach
            .map_or(floor, |reach| period.after(end, i64::from(end == newest) - reach).max(floor));
        let expected =
            (period.between(start, end) as usize + 1).min(query.last.unwrap_or(usize::MAX));
        Ok(Some(Self {
            rules,
            query,
            period,
            floor,
            pass: Pass::new(start, query.until, newest, target),
            found: VecDeque::new(),
            later: VecDeque::new(),
            reach: 0,
            progress: Progress { fetched: 0, expected: Some(expected) },
        }))
    }

    /// Makes one request's worth of progress. Returns whether the walk is over.
    pub(super) async fn step<T: Transport>(
        &mut self,
        window: &mut Window<T>,
        ready: &mut VecDeque<Raw>,
    ) -> Result<bool, Error> {
        let mut records = self.pass.step(window, self.rules, self.period).await?;
        records.retain(|record| self.query.admits(window.time(record)));
        self.progress.fetched += records.len();
        let Some(wanted) = self.query.last else {
            ready.extend(records);
            return Ok(self.pass.done);
        };
        self.found.extend(records);
        if !self.pass.done {
            return Ok(false);
        }
        self.later = self.take_held();
        let Pass { start, newest, .. } = self.pass;
        if self.later.len() >= wanted || start <= self.floor {
            ready.extend(self.later.drain(..));
            return Ok(true);
        }
        // Holes left too few records. Going back twice as far each time crosses a long one quickly.
        self.reach = i64::try_from(wanted - self.later.len())
            .unwrap_or(i64::MAX)
            .max(self.reach.saturating_mul(2));
        let until = start.saturating_sub(SignedDuration::from_nanos(1));
        self.pass = Pass::new(
            self.period.after(start, -self.reach).max(self.floor),
            Some(until),
            newest,
            None,
        );
        Ok(false)
    }

    /// The records that `last` is holding back.
    pub(super) fn take_held(&mut self) -> VecDeque<Raw> {
        let mut held = core::mem::take(&mut self.found);
        held.append(&mut self.later);
        held.split_off(held.len().saturating_sub(self.query.last.unwrap_or(usize::MAX)))
    }
}

impl Pass {
    fn new(
        start: DateTime,
        until: Option<DateTime>,
        newest: DateTime,
        target: Option<Raw>,
    ) -> Self {
        Self {
            start,
            until,
            newest,
            target,
            origin: start,
            slot: 0,
            mode: Mode::Entering,
            high: None,
            last: None,
            disordered: false,
            seen: BTreeSet::new(),
            looked_for: true,
            ending: Ending::NotYet,
            done: false,
        }
    }

    async fn step<T: Transport>(
        &mut self,
        window: &mut Window<T>,
        rules: &ByTime,
        period: Period,
    ) -> Result<Vec<Raw>, Error> {
        let mut records = Vec::new();
        if self.ending == Ending::Doubtful {
            self.done = window.read(at(None), 0, 1).await?[0] != self.target;
            self.ending = Ending::NotYet;
            return Ok(records);
        }
        let count =
            if self.ending == Ending::Likely { 1 } else { window.archive.slots - self.slot };
        let slots = match window.read(at(Some(self.origin)), self.slot, count).await {
            Ok(slots) => slots,
            // The ring may have overwritten the origin, which is then out of bounds.
            Err(error) if error.exception().is_some() => {
                let Some((oldest, _)) =
                    bounds(window, rules).await?.filter(|(oldest, _)| *oldest > self.origin)
                else {
                    return Err(error);
                };
                self.note_overwritten(window, period, oldest);
                self.enter(oldest);
                return Ok(records);
            }
            Err(error) => return Err(error),
        };
        // The anchor itself is not read again unless what follows it gives cause: a shifted window
        // would show as a skipped period.
        let follows = slots[0].as_ref().and_then(|record| window.time(record))
            == Some(period.after(self.origin, 1));
        let after_anchor = self.mode == Mode::Counting && self.slot == 1;
        if after_anchor && !follows && !self.looked_for && self.ending == Ending::NotYet {
            (self.mode, self.slot, self.looked_for) = (Mode::Verifying, 0, true);
            return Ok(records);
        }
        for slot in slots {
            if self.ending == Ending::Likely {
                (self.done, self.ending) = (slot.is_none(), Ending::Doubtful);
                return Ok(records);
            }
            self.slot += 1;
            match slot {
                Some(record) => records.extend(self.take(window, period, record)),
                None => {
                    self.done |=
                        self.target.is_none() && self.high >= Some(self.newest) && !self.disordered
                }
            }
            if self.done {
                return Ok(records);
            }
        }
        if self.slot >= window.archive.slots {
            self.done = self.ending == Ending::Likely;
            records.extend((!self.done).then(|| self.leave_window(window, period)).flatten());
        }
        Ok(records)
    }

    fn note_if_newest(&mut self, record: &Raw) {
        if self.target.as_ref() == Some(record) {
            self.ending = Ending::Likely;
        }
    }

    /// Accounts for the record in the slot just passed, and returns it if it is new.
    fn take<T: Transport>(
        &mut self,
        window: &mut Window<T>,
        period: Period,
        record: Raw,
    ) -> Option<Raw> {
        let time = window.time(&record);
        match (self.mode, time) {
            (Mode::Verifying, Some(time)) if time > self.origin => {
                self.note_overwritten(window, period, time)
            }
            (Mode::Verifying | Mode::Relocating, _) => {
                if self.last.as_ref().is_some_and(|(last, _)| *last == record) {
                    self.mode = Mode::Counting;
                }
                return None;
            }
            (Mode::Entering, Some(time)) if time < self.start || Some(time) <= self.high => {
                self.note_if_newest(&record);
                return None;
            }
            _ => {}
        }
        if is_before(self.until, time) {
            self.done = true;
            return None;
        }
        self.mode = Mode::Counting;
        self.note_if_newest(&record);
        match time {
            // A seek must stay within the bounds, which a record from before a step back may not.
            Some(time)
                if Some(time) > self.high
                    && (time <= self.newest || self.high.is_none() && self.slot == 1) =>
            {
                (self.origin, self.slot, self.disordered) =
                    (time.min(self.newest.max(self.origin)), 1, false);
            }
            _ => self.disordered = true,
        }
        self.high = self.high.max(time);
        self.looked_for = !self.seen.insert(CRC_32.checksum(&record)) || time.is_none();
        self.last = time.map(|time| (record.clone(), time)).or(self.last.take());
        Some(record)
    }

    fn note_overwritten<T: Transport>(
        &self,
        window: &mut Window<T>,
        period: Period,
        next: DateTime,
    ) {
        if self.high.is_none_or(|high| next > period.after(high, 1)) {
            window.warn(Warning::Overwritten);
        }
    }

    fn enter(&mut self, origin: DateTime) {
        (self.origin, self.slot, self.mode, self.disordered) = (origin, 0, Mode::Entering, false);
    }

    /// Moves on from a window that holds no new anchor. Returns the newest record if it is all that
    /// can still be reached.
    fn leave_window<T: Transport>(
        &mut self,
        window: &mut Window<T>,
        period: Period,
    ) -> Option<Raw> {
        let lost_track = self.disordered || matches!(self.mode, Mode::Verifying | Mode::Relocating);
        if let Some((_, time)) = self.last
            && self.disordered
            && self.mode == Mode::Counting
            && (self.start..=self.newest).contains(&time)
            && !core::mem::replace(&mut self.looked_for, true)
        {
            (self.origin, self.slot, self.mode) = (time, 0, Mode::Relocating);
            return None;
        }
        let passed = self.high.map_or(self.origin, |high| high.max(self.origin));
        let next = match self.slot {
            // Every slot was a period with no record. The last is sought again, as months differ in length.
            slots @ 2.. if !lost_track => period.after(self.origin, i64::from(slots) - 1),
            // A window of one slot shows no successor, which may be less than a period away.
            _ if !lost_track && self.mode == Mode::Counting => {
                passed.saturating_add(resolution(window))
            }
            _ => {
                let due = self.high.map(|high| period.after(high, 1)).filter(|due| *due > passed);
                due.unwrap_or_else(|| period.after(passed, 1))
            }
        };
        let reached = self.high >= Some(self.newest) && self.target.is_none();
        self.done = passed >= self.newest || is_before(self.until, Some(next)) && !lost_track;
        if lost_track && !reached || self.done && self.target.is_some() {
            window.warn(Warning::Unreachable);
        }
        self.enter(next.min(self.newest));
        self.target.take_if(|target| {
            self.done && lost_track && !self.seen.contains(&CRC_32.checksum(target))
        })
    }
}
