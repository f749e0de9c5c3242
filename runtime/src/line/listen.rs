//! Waiting for one request's reply among whatever else the line carries.

use core::time::Duration;

use super::ledger::PROBE;
use super::trace::Direction;
use super::{Echo, Line, Outcome, Pending};
use crate::frame::{Header, Reply, Start};
use crate::{Clock, ErrorKind, Framing, LinkError, SerialSettings, Transport};

/// After a damaged reply, the silence that ends the wait early.
const SETTLING_TIME: Duration = Duration::from_millis(50);

/// A reply that keeps coming in pieces may run this many timeouts past its deadline.
const MAX_OVERTIME: u32 = 10;

/// Ends a wait even where noise comes faster than the clock moves.
const MAX_NOISE: usize = 1 << 16;

/// The longest standard frame, which may be passing when a request is due.
const LONGEST_FRAME: usize = 256;

/// What a wait has seen, short of its reply.
#[derive(Debug, Default)]
struct Seen {
    noise: usize,
    echo: bool,
    damaged: bool,
    misfit: bool,
    doubtful_exception: bool,
}

impl<T: Transport> Line<T> {
    /// Waits for the reply to the request in the outbox.
    pub(super) async fn listen(&mut self, pending: Pending) -> Result<Outcome, LinkError> {
        let mut seen = Seen::default();
        let mut deadline = pending.deadline;
        loop {
            let count = self.link.receive(self.inbox.room(), deadline).await?;
            self.inbox.add(count);
            if let Some(outcome) = self.sort(Some(&pending), &mut seen, count == 0) {
                return Ok(outcome);
            }
            let now = self.link.clock.now();
            // Too few bytes for a header count as the reply's while nothing else has come.
            let begun = self.inbox.unsorted().len();
            let under_way = match self.inbox.start() {
                Start::Partial(header) => self.is_for(&pending, header),
                _ => begun > 0 && seen.noise == 0,
            };
            if count > 0 && under_way && !seen.damaged {
                let latest = pending.deadline + pending.timeout * MAX_OVERTIME;
                deadline = deadline.max(now + pending.timeout).min(latest);
            } else if seen.damaged {
                deadline = pending
                    .deadline
                    .min(now + if under_way { pending.timeout } else { SETTLING_TIME });
            }
            if count == 0 || now >= deadline || seen.noise > MAX_NOISE {
                seen.damaged |= under_way && begun > 1;
                seen.noise += begun;
                self.inbox.skip_all();
                return Ok(self.unanswered(&pending, &seen));
            }
        }
    }

    fn unanswered(&mut self, pending: &Pending, seen: &Seen) -> Outcome {
        let kind = match seen {
            Seen { damaged: true, .. } => ErrorKind::Checksum,
            Seen { misfit: true, .. } => ErrorKind::UnexpectedReply,
            // One stray byte, as when a driver turns the line round, is still silence.
            Seen { noise: 2.., .. } => ErrorKind::Noise,
            _ => {
                self.link.note_silence();
                ErrorKind::Timeout { after: pending.timeout }
            }
        };
        Outcome::Unanswered { kind, doubtful_exception: seen.doubtful_exception }
    }

    /// Waits until the line has been silent for `gap`, and accounts for whatever comes meanwhile.
    pub(super) async fn await_silence(
        &mut self,
        gap: Duration,
        serial: SerialSettings,
    ) -> Result<(), LinkError> {
        let mut seen = Seen::default();
        let latest = self.link.clock.now() + gap + serial.wire_time(LONGEST_FRAME);
        self.sort(None, &mut seen, false);
        while self.link.last_activity < latest && seen.noise <= MAX_NOISE {
            let count = self.link.receive(self.inbox.room(), self.link.last_activity + gap).await?;
            if count == 0 {
                break;
            }
            self.inbox.add(count);
            self.sort(None, &mut seen, false);
        }
        // What began before the request cannot be its reply, so only an owed one may go on.
        if self
            .inbox
            .partial()
            .is_none_or(|header| !self.ledger.awaits(header.unit, &self.inbox.pdu))
        {
            self.inbox.skip_all();
        }
        Ok(())
    }

    fn is_from(&self, pending: &Pending, header: Header) -> bool {
        let asked = pending.header;
        let anyone = asked.unit == 0 || asked.unit == 255 && self.framing == Framing::Mbap;
        header.transaction == asked.transaction && (header.unit == asked.unit || anyone)
    }

    /// Whether the frame last looked at begins like the reply.
    fn is_for(&self, pending: &Pending, header: Header) -> bool {
        self.is_from(pending, header) && pending.shape.begins(&self.inbox.pdu)
    }

    /// Whether an unfinished frame is worth waiting for. Nothing inside one that is gets taken for
    /// a frame, and one that is not cannot hide the reply behind it.
    fn is_awaited(&self, pending: Option<&Pending>, header: Header) -> bool {
        match self.framing {
            Framing::Ascii => true,
            Framing::Mbap => self.transaction.wrapping_sub(header.transaction) < 64,
            Framing::Rtu => {
                pending.is_some_and(|pending| self.is_for(pending, header))
                    || self.ledger.awaits(header.unit, &self.inbox.pdu)
                    || self
                        .inbox
                        .pdu
                        .first()
                        .is_some_and(|function| self.inbox.numbered.contains(function))
            }
        }
    }

    /// Sorts the inbox as far as it can be, up to the reply. With `last`, no more bytes will come.
    fn sort(&mut self, pending: Option<&Pending>, seen: &mut Seen, last: bool) -> Option<Outcome> {
        while !self.inbox.unsorted().is_empty() {
            if pending.is_some_and(|pending| {
                !seen.echo && (!pending.mirrored || self.echo == Echo::Present)
            }) {
                if self.inbox.unsorted().starts_with(&self.outbox) {
                    self.inbox.skip(self.outbox.len());
                    (seen.echo, self.echo) = (true, Echo::Present);
                    self.echo_owed &= pending.is_none_or(|pending| !pending.mirrored);
                    continue;
                } else if self.outbox.starts_with(self.inbox.unsorted()) && !last {
                    return None;
                }
            }
            match self.inbox.start() {
                Start::Unknown => return None,
                Start::Partial(header) if self.is_awaited(pending, header) => return None,
                Start::Frame(header, size) => {
                    let outcome = self.judge(pending, header, seen);
                    let direction =
                        if outcome.is_some() { Direction::Received } else { Direction::Discarded };
                    self.inbox.take_frame(size, direction);
                    if outcome.is_none() {
                        self.discarded += 1;
                        continue;
                    }
                    if self.echo == Echo::Unknown && seen.noise < self.outbox.len() / 2 {
                        self.echo = Echo::Absent;
                    }
                    return outcome;
                }
                Start::Damaged(header) => {
                    seen.damaged |= pending.is_some_and(|pending| self.is_for(pending, header))
                }
                Start::Noise | Start::Partial(_) => {}
            }
            seen.noise += 1;
            self.inbox.skip(1);
        }
        None
    }

    /// Accounts for the sound frame last looked at, and says whether it is the reply.
    fn judge(
        &mut self,
        pending: Option<&Pending>,
        header: Header,
        seen: &mut Seen,
    ) -> Option<Outcome> {
        let reply = Reply::parse(&self.inbox.pdu, &self.inbox.numbered);
        let settled = reply.and_then(|reply| self.ledger.settle(header.unit, reply));
        let pending = pending.filter(|pending| self.is_from(pending, header))?;
        let outcome = match reply {
            Some(Reply::Data(shape)) if shape == pending.shape => Some(Outcome::Data),
            Some(Reply::Exception { function, code, number })
                if function == pending.shape.function
                    && number.is_none_or(|number| number == pending.shape.number()) =>
            {
                Some(Outcome::Exception(code))
            }
            _ => None,
        };
        if self.framing == Framing::Mbap {
            seen.misfit |= outcome.is_none();
            return outcome;
        }
        if pending.numbered {
            if matches!(outcome, Some(Outcome::Data)) {
                self.ledger.clear(header.unit, pending.header.unit);
            }
            return outcome;
        }
        seen.misfit |= settled.is_none()
            && self.inbox.pdu.first().is_some_and(|f| *f & 0x7F == pending.shape.function);
        // Any answer serves a probe, which is only there to move the ledger on.
        let trusted = pending.call == PROBE || settled == Some((pending.call, pending.shape));
        seen.doubtful_exception |= !trusted && matches!(outcome, Some(Outcome::Exception(_)));
        outcome.filter(|_| trusted)
    }
}
