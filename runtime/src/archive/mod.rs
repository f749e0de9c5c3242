//! Downloading an archive, oldest record first.

mod by_index;
mod by_time;
mod query;
mod rows;
mod search;
mod window;

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use futures_lite::Stream;
use query::Query;
use window::{Raw, Speed, Window};

use crate::codec::Invalid;
use crate::meter::Meter;
use crate::profile::{Archive, Walk};
use crate::{DateTime, Error, Transport};

/// What a meter says of an archive's contents.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extent {
    /// The oldest record's time, where the meter reports it and has one.
    pub oldest: Option<DateTime>,
    /// The newest record's time, likewise.
    pub newest: Option<DateTime>,
    /// How many records there are, where the meter reports it or has none.
    pub records: Option<u32>,
}

/// How far a download has come.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// Records read from the meter.
    pub fetched: usize,
    /// An estimate of how many there will be, once there is one.
    pub expected: Option<usize>,
}

/// Something about a download that is no error, but worth telling.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Warning {
    /// A record is no newer than the one before it. A search by time may then miss records.
    #[error(
        "the meter's clock was set back: a record of {to} follows one of {from}; a search by time may miss records"
    )]
    #[non_exhaustive]
    ClockSetBack {
        /// The earlier record's time.
        from: DateTime,
        /// The later record's time.
        to: DateTime,
    },
    /// The meter overwrote some of its oldest records before they were read.
    #[error("the meter overwrote some of its oldest records before they were read")]
    Overwritten,
    /// The clock was set back further than the window reaches, so no seek finds some records.
    #[error("the clock was set back so far that the meter's seek may not reach some records")]
    Unreachable,
    /// The function that seeks and reads in one request did not get through.
    #[error(
        "the function that seeks and reads at once does not get through, so the download uses standard functions"
    )]
    StandardFunctions,
    /// The higher speed was asked for, and this meter or link does not have it.
    #[error("the higher speed is not available on this link")]
    NoSpeedUp,
    /// The meter did not confirm its return to the usual speed. It returns after a silence.
    #[error("the meter may stay at the higher speed until the line has been silent for a while")]
    LeftSpedUp,
}

#[derive(Debug)]
enum Stage {
    Unstarted,
    ByTime(Box<by_time::Walk>),
    ByIndex(Box<by_index::Walk>),
    Over(Progress),
}

/// A lazy download of an archive, oldest record first. It ends with the record that was newest
/// when it began.
///
/// After an error, or a dropped future, [`Records::try_next`] goes on where it stopped. A record
/// that cannot be decoded is one error, and is then passed. Set the bounds before the first record.
#[derive(Debug)]
#[must_use = "nothing is read until a record is asked for"]
pub struct Records<T: Transport, R> {
    window: Window<T>,
    decode: fn(&[u8]) -> Result<R, Invalid>,
    query: Query,
    stage: Stage,
    ready: VecDeque<Raw>,
    previous: Option<DateTime>,
}

impl<T: Transport, R> Records<T, R> {
    #[doc(hidden)]
    pub fn new(
        meter: &Meter<T>,
        archive: &'static Archive,
        decode: fn(&[u8]) -> Result<R, Invalid>,
    ) -> Self {
        let window = Window::new(meter, archive);
        Self {
            window,
            decode,
            query: Query::default(),
            stage: Stage::Unstarted,
            ready: VecDeque::new(),
            previous: None,
        }
    }

    /// Only records at or after `time`. The search assumes that times are in order.
    pub fn since(mut self, time: impl Into<DateTime>) -> Self {
        (self.query.from, self.query.filters) = (Some(time.into()), true);
        self
    }

    /// Every record from the first one at or after `time`, even one whose time steps back before
    /// it. This is the way to go on from a record that you already have.
    pub fn starting_at(mut self, time: impl Into<DateTime>) -> Self {
        (self.query.from, self.query.filters) = (Some(time.into()), false);
        self
    }

    /// Only records at or before `time`. The search assumes that times are in order.
    pub fn until(mut self, time: impl Into<DateTime>) -> Self {
        self.query.until = Some(time.into());
        self
    }

    /// Only the newest `count` of the records within the other bounds.
    pub fn last(mut self, count: usize) -> Self {
        self.query.last = Some(count);
        self
    }

    /// Seeks and reads with standard functions from the start, for a gateway that passes no others.
    pub fn standard_functions(mut self) -> Self {
        self.window.exchange = None;
        self
    }

    /// Raises the line's speed for the download, where the meter offers that.
    pub fn speed_up(mut self) -> Self {
        self.window.speed = Speed::Wanted;
        self
    }

    /// What the meter says of the whole archive, whatever the bounds. None where it says nothing.
    pub async fn extent(&mut self) -> Result<Option<Extent>, Error> {
        let window = &mut self.window;
        window.check().await?;
        Ok(match &window.archive.walk {
            Walk::ByTime(rules) => Some(match by_time::bounds(window, rules).await? {
                Some((oldest, newest)) => {
                    Extent { oldest: Some(oldest), newest: Some(newest), records: None }
                }
                None => Extent { records: Some(0), ..Extent::default() },
            }),
            Walk::ByIndex(rules) => rows::count(window, rules)
                .await?
                .map(|count| Extent { records: Some(count), ..Extent::default() }),
        })
    }

    /// The next record, or none at the end.
    pub async fn try_next(&mut self) -> Result<Option<R>, Error> {
        while self.fetch().await? {}
        self.ready.pop_front().map(|record| self.deliver(&record)).transpose()
    }

    /// Does one piece of the work towards the next record, so that a caller can show progress in
    /// between. Returns false once [`Records::try_next`] would not have to wait.
    #[doc(hidden)]
    pub async fn fetch(&mut self) -> Result<bool, Error> {
        if !self.ready.is_empty() {
            return Ok(false);
        }
        let (window, query) = (&mut self.window, self.query);
        let over = match &mut self.stage {
            Stage::Unstarted if query.last == Some(0) => true,
            Stage::Unstarted => {
                window.check().await?;
                let stage = match &window.archive.walk {
                    Walk::ByTime(rules) => by_time::Walk::begin(window, rules, query)
                        .await?
                        .map(Box::new)
                        .map(Stage::ByTime),
                    Walk::ByIndex(rules) => by_index::Walk::begin(window, rules, query)
                        .await?
                        .map(Box::new)
                        .map(Stage::ByIndex),
                };
                stage.map(|stage| self.stage = stage).is_none()
            }
            Stage::ByTime(walk) => walk.step(window, &mut self.ready).await?,
            Stage::ByIndex(walk) => walk.step(window, &mut self.ready).await?,
            Stage::Over(_) => {
                window.restore_speed().await;
                return Ok(false);
            }
        };
        if over {
            self.stage = Stage::Over(self.progress());
            self.window.restore_speed().await;
        }
        Ok(true)
    }

    /// All the remaining records. An error loses those already fetched, which
    /// [`Records::try_next`] does not.
    pub async fn try_collect(mut self) -> Result<Vec<R>, Error> {
        let mut records = Vec::new();
        while let Some(record) = self.try_next().await? {
            records.push(record);
        }
        Ok(records)
    }

    /// The records as a `Stream`. It ends after any error but that of an undecodable record.
    pub fn into_stream(self) -> impl Stream<Item = Result<R, Error>> {
        futures_lite::stream::unfold(Some(self), |records| async move {
            let mut records = records?;
            loop {
                match records.fetch().await {
                    Ok(true) => {}
                    Ok(false) => break,
                    Err(error) => return Some((Err(error), None)),
                }
            }
            let record = records.ready.pop_front()?;
            Some((records.deliver(&record), Some(records)))
        })
    }

    /// Ends a download early, without a request, and gives the records that were fetched but not
    /// yet returned. The download holds some back until it is sure that none is missing before them.
    ///
    /// One more [`Records::try_next`] then restores the line's speed, and returns none.
    pub fn stop(&mut self) -> Vec<Result<R, Error>> {
        let mut held = core::mem::take(&mut self.ready);
        held.append(&mut match &mut self.stage {
            Stage::ByTime(walk) => walk.take_held(),
            Stage::ByIndex(walk) => walk.take_held(&self.window),
            Stage::Unstarted | Stage::Over(_) => VecDeque::new(),
        });
        self.stage = Stage::Over(self.progress());
        held.iter().map(|record| self.deliver(record)).collect()
    }

    /// How far the download has come.
    pub fn progress(&self) -> Progress {
        match &self.stage {
            Stage::Unstarted => Progress::default(),
            Stage::ByTime(walk) => walk.progress,
            Stage::ByIndex(walk) => walk.progress,
            Stage::Over(progress) => *progress,
        }
    }

    /// The first warning of each kind since this was last called. All are tracing events too.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        core::mem::take(&mut self.window.warnings)
    }

    fn deliver(&mut self, record: &[u8]) -> Result<R, Error> {
        let time = self.window.time(record);
        if let Some((from, to)) = self.previous.zip(time)
            && (to < from || to == from && self.window.archive.period.is_some())
        {
            self.window.warn(Warning::ClockSetBack { from, to });
        }
        self.previous = time.or(self.previous);
        (self.decode)(record).map_err(|invalid| self.window.meter.invalid(invalid))
    }
}
