//! The rows of an archive that is sought by position, each read once until the archive moves.
//!
//! A row's depth is its distance from the newest end.

use alloc::collections::BTreeMap;

use super::window::{Raw, Window};
use crate::meter::Variables;
use crate::profile::{ByIndex, Variable};
use crate::{Error, ErrorKind, Transport};

/// How many records the meter says that it has.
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

#[derive(Debug)]
pub(super) struct Rows {
    rules: &'static ByIndex,
    /// The deepest that a seek can name, and the deepest that there can be.
    reach: u32,
    pub deepest: u32,
    /// None stands for a row past the end.
    pub cache: BTreeMap<u32, Option<Raw>>,
    comes_round: Option<bool>,
}

impl Rows {
    /// `count` is at least one, where the meter tells it.
    pub(super) fn new<T: Transport>(
        window: &Window<T>,
        rules: &'static ByIndex,
        count: Option<u32>,
    ) -> Self {
        let highest = window.sought().filter_map(|variable| match variable {
            Variable::Index(int) => Some(int.limits().1.min(i32::MAX.into()) as u32),
            _ => None,
        });
        let reach = highest.min().unwrap_or(0).saturating_sub(rules.first);
        let deepest = count.map_or(reach, |count| reach.min(count - 1));
        Self { rules, reach, deepest, cache: BTreeMap::new(), comes_round: None }
    }

    /// Whether every row down to the deepest is known to exist.
    pub(super) fn are_counted(&self) -> bool {
        self.rules.count.is_some()
    }

    /// Where the newest is first, an append also moves the end.
    pub(super) async fn count_again<T: Transport>(
        &mut self,
        window: &mut Window<T>,
    ) -> Result<(), Error> {
        if self.rules.newest_first
            && let Some(count) = count(window, self.rules).await?
        {
            self.deepest = self.reach.min(count.saturating_sub(1));
        }
        Ok(())
    }

    /// The row at `depth`, or none past the end. A wide window also reads up to `wanted` rows from
    /// there towards the newest.
    pub(super) async fn get<T: Transport>(
        &mut self,
        window: &mut Window<T>,
        depth: u32,
        wanted: u32,
    ) -> Result<Option<Raw>, Error> {
        // The second try is for a window that turned out narrower than it was.
        for wanted in [wanted, 1] {
            if depth > self.deepest || self.cache.contains_key(&depth) {
                break;
            }
            let count = wanted.min(depth + 1).min(window.capacity().into());
            let newest_first = self.rules.newest_first;
            let row = if newest_first { depth + 1 - count } else { self.deepest - depth };
            let place = Variables { index: self.rules.first + row, ..Variables::default() };
            for (slot, row) in window.read(place, 0, count as u16).await?.into_iter().zip(row..) {
                self.cache.insert(if newest_first { row } else { self.deepest - row }, slot);
            }
        }
        Ok(self.cache.get(&depth).cloned().flatten())
    }

    /// Whether the meter answers with a record however far past its last row it is asked.
    pub(super) async fn comes_round<T: Transport>(
        &mut self,
        window: &mut Window<T>,
    ) -> Result<bool, Error> {
        if self.comes_round.is_none() {
            self.comes_round = Some(match self.get(window, self.deepest, 1).await {
                Err(error) if error.exception().is_some_and(|exception| exception.code <= 4) => {
                    false
                }
                row => row?.is_some(),
            });
        }
        Ok(self.known_to_come_round())
    }

    pub(super) fn known_to_come_round(&self) -> bool {
        self.comes_round == Some(true)
    }
}
