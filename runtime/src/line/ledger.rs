//! The replies that meters still owe, for framings that have no transaction id.
//!
//! A meter answers in order, though it may skip a request. So a reply answers, at the earliest, the
//! oldest owed request of its shape, and proves that nothing older is coming. A request is sent
//! only while no other call's reply of its shape is owed; a probe of another shape clears the way.

use alloc::vec::Vec;
use core::time::Duration;

use crate::frame::{Pdu, Reply, Shape};
use crate::profile::Read;

/// One call's tries share an id, since a reply to any of them is right for it.
pub(crate) type CallId = u64;

/// The id of every probe, whose data nobody uses.
pub(crate) const PROBE: CallId = 0;

/// Beyond this many debts of one meter, the order of its oldest probes is forgotten.
const MAX_DEBTS: usize = 64;

/// Tries in a row that may still be answered.
#[derive(Debug)]
struct Debt {
    unit: u8,
    shape: Shape,
    call: CallId,
    count: u32,
    last_sent: Duration,
    /// Any meter may answer address 0. These have shown that they will not.
    passed_by: Vec<u8>,
}

impl Debt {
    fn binds(&self, unit: u8) -> bool {
        self.unit == unit || self.unit == 0 && !self.passed_by.contains(&unit)
    }
}

/// What must happen before a request can be sent.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// This read must be answered.
    Probe(Read),
    /// No probe will do: the meter must be left alone for a while after this time.
    QuietAfter(Duration),
}

/// What a request's reply must not be mistaken for.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Claim {
    pub unit: u8,
    pub shape: Shape,
    pub call: CallId,
    /// Whether an exception must be unmistakable too, which shows only its function.
    pub strict: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Ledger(Vec<Debt>);

impl Ledger {
    fn owed_by(&self, unit: u8) -> impl Iterator<Item = &Debt> {
        self.0.iter().filter(move |debt| debt.binds(unit))
    }

    /// Records a request, before its first byte is sent.
    pub(crate) fn owe(&mut self, unit: u8, shape: Shape, call: CallId, now: Duration) {
        self.compact(unit);
        match self.0.iter_mut().rfind(|debt| debt.unit == unit || debt.unit == 0 || unit == 0) {
            Some(last) if (last.unit, last.shape, last.call) == (unit, shape, call) => {
                last.count = last.count.saturating_add(1);
                last.last_sent = now;
                last.passed_by.clear();
            }
            _ => self.0.push(Debt {
                unit,
                shape,
                call,
                count: 1,
                last_sent: now,
                passed_by: Vec::new(),
            }),
        }
    }

    /// Probes that alternate while a meter is dead would otherwise pile up for ever.
    fn compact(&mut self, unit: u8) -> Option<()> {
        self.owed_by(unit).nth(MAX_DEBTS)?;
        let (first, twin) = self.0.iter().enumerate().find_map(|(twin, debt)| {
            let alike =
                |other: &Debt| (other.unit, other.shape, other.call) == (unit, debt.shape, PROBE);
            Some((self.0[..twin].iter().position(alike).filter(|_| alike(debt))?, twin))
        })?;
        let twin = self.0.remove(twin);
        self.0[first].count = self.0[first].count.saturating_add(twin.count);
        Some(())
    }

    /// Whether `pdu` could be the beginning of an owed reply.
    pub(crate) fn awaits(&self, unit: u8, pdu: &[u8]) -> bool {
        self.owed_by(unit).any(|debt| debt.shape.begins(pdu))
    }

    /// Accounts for a reply, and returns the oldest request that it can answer.
    pub(crate) fn settle(&mut self, unit: u8, reply: Reply) -> Option<(CallId, Shape)> {
        let index = self.0.iter().position(|debt| {
            debt.binds(unit)
                && match reply {
                    Reply::Data(shape) => debt.shape == shape,
                    Reply::Exception { function, .. } => debt.shape.function == function,
                }
        })?;
        let debt = &mut self.0[index];
        debt.count -= 1;
        let (answered, asked) = ((debt.call, debt.shape), debt.unit);
        self.clear_before(index, unit, asked);
        Some(answered)
    }

    /// `unit` has answered the newest request, which went to `asked`, and so owes nothing.
    pub(crate) fn clear(&mut self, unit: u8, asked: u8) {
        self.clear_before(self.0.len(), unit, asked);
    }

    fn clear_before(&mut self, index: usize, unit: u8, asked: u8) {
        for debt in &mut self.0[..index] {
            if debt.unit == unit || debt.unit == asked {
                debt.count = 0;
            } else if debt.binds(unit) {
                debt.passed_by.push(unit);
            }
        }
        self.0.retain(|debt| debt.count > 0);
    }

    pub(crate) fn obstacle(&self, claim: Claim, probes: &[Read]) -> Option<Obstacle> {
        let in_the_way = |debt: &Debt| {
            debt.call != claim.call
                && (debt.shape == claim.shape
                    || claim.strict && debt.shape.function == claim.shape.function)
        };
        let (last, _) =
            self.owed_by(claim.unit).enumerate().filter(|(_, debt)| in_the_way(debt)).last()?;
        // A probe's reply settles all up to the first debt of its shape. One that is already owed,
        // beyond the obstacle, does the job and keeps the ledger short while a meter is dead.
        let usefulness = |probe: &&Read| {
            let shape = Pdu::Read(**probe).shape(0);
            match self.owed_by(claim.unit).position(|debt| debt.shape == shape) {
                Some(first) if first > last => (2, first),
                None => (1, 0),
                Some(first) => (0, first),
            }
        };
        let other = probes.iter().filter(|probe| Pdu::Read(**probe).shape(0) != claim.shape);
        Some(match other.rev().max_by_key(usefulness) {
            Some(probe) => Obstacle::Probe(*probe),
            None => {
                Obstacle::QuietAfter(self.owed_by(claim.unit).map(|debt| debt.last_sent).max()?)
            }
        })
    }
}
