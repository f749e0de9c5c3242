//! Numbering an archive's periods, so that a history is a range of numbers.

use jiff::SignedDuration;
use meterc_codegen::ir::Archive;
use meterc_runtime::DateTime;
use meterc_runtime::profile::Period;

pub(super) const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);

/// How often a made-up event happens: every 7 h 13 min, so at all times of day.
const BETWEEN_EVENTS: Period = Period::Seconds(25_980);

/// The records of an archive whose description gives no `depth`.
const DEFAULT_DEPTH: u32 = 100;

pub(super) fn depth(archive: &Archive) -> usize {
    archive.depth.unwrap_or(DEFAULT_DEPTH) as usize
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Periods(Period);

impl Periods {
    pub(super) fn of(archive: &Archive) -> Self {
        Self(archive.period.unwrap_or(BETWEEN_EVENTS))
    }

    /// The number of the period that holds `time`.
    pub(super) fn number(self, time: DateTime) -> i64 {
        match self.0 {
            Period::Seconds(length) => {
                time.duration_since(EPOCH).as_secs().div_euclid(length.max(1).into())
            }
            Period::Months(length) => (i64::from(time.year()) * 12 + i64::from(time.month()) - 1)
                .div_euclid(length.max(1).into()),
        }
    }

    /// When a period begins, as far as the calendar goes.
    pub(super) fn start(self, number: i64) -> DateTime {
        match self.0 {
            Period::Seconds(length) => EPOCH
                .saturating_add(SignedDuration::from_secs(number.saturating_mul(length.into()))),
            Period::Months(length) => {
                let months = number.saturating_mul(length.into());
                let year = i16::try_from(months.div_euclid(12)).ok();
                year.and_then(|year| {
                    DateTime::new(year, months.rem_euclid(12) as i8 + 1, 1, 0, 0, 0, 0).ok()
                })
                .unwrap_or(if number < 0 { DateTime::MIN } else { DateTime::MAX })
            }
        }
    }
}
