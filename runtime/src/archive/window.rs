//! Reading slots of an archive's window, by the quickest way that the link allows.

use alloc::vec::Vec;

use super::Warning;
use crate::meter::{Meter, Token, Turn, Variables};
use crate::profile::{Action, Archive, Exchange, Read, Step, Variable, Walk};
use crate::{DateTime, Error, ErrorKind, Transport};

/// How often a seek and its read are done again because the meter was out of reach between them.
const MAX_DOUBTS: u32 = 8;

/// The image of one record.
pub(super) type Raw = Vec<u8>;

/// Where a download stands with the meter's higher speed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Speed {
    Normal,
    /// To be raised, also again after it has lapsed.
    Wanted,
    /// Raised, and not yet seen to work.
    Raised,
}

#[derive(Debug)]
pub(super) struct Window<T: Transport> {
    pub meter: Meter<T>,
    pub archive: &'static Archive,
    pub exchange: Option<Exchange>,
    pub speed: Speed,
    pub warnings: Vec<Warning>,
    token: Token,
    /// Whether the model and the archive's existence have been checked.
    checked: bool,
}

impl<T: Transport> Window<T> {
    pub(super) fn new(meter: &Meter<T>, archive: &'static Archive) -> Self {
        let usable = |exchange: &Exchange| {
            Step::ends_in_plain_write(archive.seek)
                && (archive.window.function == 3 || *exchange != Exchange::Standard)
        };
        Self {
            meter: meter.clone(),
            archive,
            exchange: meter.profile().link.exchange.filter(usable),
            speed: Speed::Normal,
            warnings: Vec::new(),
            token: meter.token(),
            checked: false,
        }
    }

    pub(super) fn error(&self, kind: ErrorKind) -> Error {
        self.meter.error(self.archive.name, kind)
    }

    /// Keeps each kind of warning once until it is taken, so that they cannot pile up.
    pub(super) fn warn(&mut self, warning: Warning) {
        tracing::warn!(target: "meterc_runtime::archive", archive = self.archive.name, %warning);
        if !self
            .warnings
            .iter()
            .any(|other| core::mem::discriminant(other) == core::mem::discriminant(&warning))
        {
            self.warnings.push(warning);
        }
    }

    /// The variables of the seek.
    pub(super) fn sought(&self) -> impl Iterator<Item = &'static Variable> + use<T> {
        self.archive.seek.iter().flat_map(|step| match step.action {
            Action::Write { variables, .. } => variables,
            _ => &[],
        })
    }

    /// A record's time, unless it has none or an impossible one.
    pub(super) fn time(&self, record: &[u8]) -> Option<DateTime> {
        self.archive.time.get(record).ok().flatten()
    }

    pub(super) async fn check(&mut self) -> Result<(), Error> {
        if !self.checked {
            let mut turn = self.meter.turn(self.archive.name).await?;
            turn.identify().await?;
            turn.require(self.archive.exists).await?;
            self.checked = true;
        }
        Ok(())
    }

    /// Reads registers that describe the archive.
    pub(super) async fn describe(&mut self, read: Read) -> Result<Vec<u8>, Error> {
        let meter = self.meter.clone();
        let mut turn = meter.turn(self.archive.name).await?;
        self.select(&mut turn).await?;
        turn.image(read).await
    }

    /// The most slots that one request reads.
    pub(super) fn capacity(&self) -> u16 {
        let registers = match self.exchange {
            Some(Exchange::Numbered { max_registers, .. }) => max_registers,
            _ => self.meter.profile().link.max_registers,
        };
        let Archive { window, stride, slots, .. } = *self.archive;
        (registers.saturating_sub(window.count) / stride.max(1) + 1).min(slots)
    }

    /// Seeks, and reads at least one and at most `count` slots from slot `first` on. An empty slot
    /// is none.
    ///
    /// Every read has its own seek. That costs an exchange a few bytes, and leaves nothing for an
    /// append, a retry or another handle to move in between.
    pub(super) async fn read(
        &mut self,
        place: Variables<'_>,
        first: u16,
        count: u16,
    ) -> Result<Vec<Option<Raw>>, Error> {
        let meter = self.meter.clone();
        let mut turn = meter.turn(self.archive.name).await?;
        self.raise_speed(&mut turn).await?;
        let exchange = self.exchange;
        let mut result = self.seek_and_read(&mut turn, place, first, count).await;
        if exchange.is_some() && result.as_ref().is_err_and(may_be_the_gateway) {
            self.exchange = None;
            result = self.seek_and_read(&mut turn, place, first, count).await;
            match &result {
                Err(error) if may_be_the_gateway(error) => self.exchange = exchange,
                _ => self.warn(Warning::StandardFunctions),
            }
        }
        if result.is_ok() && self.speed == Speed::Raised {
            self.speed = if turn.is_sped_up() { Speed::Wanted } else { self.give_up_speed() };
        }
        result
    }

    async fn seek_and_read(
        &mut self,
        turn: &mut Turn<'_, T>,
        place: Variables<'_>,
        first: u16,
        count: u16,
    ) -> Result<Vec<Option<Raw>>, Error> {
        let Archive { window, stride, seek, marks, .. } = *self.archive;
        let count = count.clamp(1, self.capacity());
        let address =
            window.address + first * stride * self.meter.profile().link.addresses_per_register;
        let read = Read::new(window.function, address, (count - 1) * stride + window.count);
        let end =
            if let Walk::ByIndex(rows) = self.archive.walk { rows.end_exception } else { None };
        let mut doubts = 0;
        let image = loop {
            self.select(turn).await?;
            turn.interruption = None;
            let image = match turn.run_and_read(seek, place, self.exchange, read).await {
                Err(error)
                    if end.is_some()
                        && error.exception().map(|exception| exception.code) == end =>
                {
                    None
                }
                image => Some(image?),
            };
            // A meter that restarted meanwhile shows another row, or another archive's.
            let in_one_request =
                self.exchange.is_some() && seek.len() == 1 && self.archive.select.is_empty();
            match turn.interruption.take().filter(|_| !in_one_request) {
                None => break image,
                Some(cause) if doubts == MAX_DOUBTS => return Err(self.error(cause)),
                Some(_) => doubts += 1,
            }
        };
        *turn.selector() = Some(self.token);
        let Some(image) = image else { return Ok(alloc::vec![None]) };
        let slots = image.chunks(usize::from(stride) * 2).map(|slot| &slot[..window.size()]);
        slots
            .map(|slot| match slot {
                _ if self.is_empty(slot) => Ok(None),
                _ if marks.iter().all(|mark| mark.holds(slot)) => Ok(Some(slot.to_vec())),
                _ => Err(self.error(ErrorKind::ForeignRecord)),
            })
            .collect()
    }

    fn is_empty(&self, slot: &[u8]) -> bool {
        let timeless =
            matches!(self.archive.walk, Walk::ByTime(_)) && self.archive.time.get(slot) == Ok(None);
        timeless || slot.iter().all(|byte| *byte == 0) || slot.iter().all(|byte| *byte == 0xFF)
    }

    async fn select(&mut self, turn: &mut Turn<'_, T>) -> Result<(), Error> {
        if *turn.selector() != Some(self.token) {
            turn.run(self.archive.select, Variables::default()).await?;
            *turn.selector() = Some(self.token);
        }
        Ok(())
    }

    async fn raise_speed(&mut self, turn: &mut Turn<'_, T>) -> Result<(), Error> {
        if self.speed != Speed::Wanted || turn.is_sped_up() {
            return Ok(());
        }
        let Some(speed_up) = self.meter.profile().link.speed_up.filter(|_| turn.can_follow())
        else {
            self.speed = self.give_up_speed();
            return Ok(());
        };
        self.speed = match turn.run(speed_up.raise, Variables::default()).await {
            Err(error) if error.exception().is_some() => self.give_up_speed(),
            // Unacknowledged, it may have worked. The next tries alternate between both speeds.
            Err(error) if !matches!(error.kind(), ErrorKind::OutcomeUnknown(_)) => {
                return Err(error);
            }
            _ => Speed::Raised,
        };
        Ok(())
    }

    fn give_up_speed(&mut self) -> Speed {
        self.warn(Warning::NoSpeedUp);
        Speed::Normal
    }

    /// A failure is no error, since the meter drops the speed by itself.
    pub(super) async fn restore_speed(&mut self) {
        let Some(speed_up) =
            self.meter.profile().link.speed_up.filter(|_| self.speed != Speed::Normal)
        else {
            return;
        };
        let restored = async {
            let mut turn = self.meter.turn(self.archive.name).await?;
            if turn.is_sped_up() {
                turn.run(speed_up.restore, Variables::default()).await
            } else {
                Ok(())
            }
        };
        if restored.await.is_err() {
            self.warn(Warning::LeftSpedUp);
        }
        self.speed = Speed::Normal;
    }
}

/// Whether a failure is one that a gateway causes when it does not pass a function.
fn may_be_the_gateway(error: &Error) -> bool {
    error.kind().is_line_fault()
        || error.exception().is_some_and(|exception| matches!(exception.code, 1 | 3 | 4))
}
