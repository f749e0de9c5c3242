//! One try of one request on a line that only its holder is using.

mod inbox;
mod ledger;
mod link;
mod listen;
mod trace;

use alloc::vec::Vec;
use core::time::Duration;

use inbox::Inbox;
use ledger::Ledger;
pub(crate) use ledger::{CallId, Claim, Obstacle, PROBE};
use link::Link;

use crate::frame::{Header, Pdu, Shape};
use crate::{Clock, ErrorKind, Framing, LinkError, SerialSettings, Transport};

/// Whether the line repeats what is sent, as a two-wire adapter does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Echo {
    Unknown,
    Absent,
    /// Declared, or seen once.
    Present,
}

/// A request to try.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Try<'a> {
    pub unit: u8,
    pub pdu: Pdu<'a>,
    pub call: CallId,
    /// The request number of a numbered exchange.
    pub number: u16,
    pub secret: bool,
    pub serial: SerialSettings,
    pub timeout: Duration,
}

/// How a try ended.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// The reply is ready for [`Line::unpack`].
    Data,
    Exception(u8),
    Unanswered {
        kind: ErrorKind,
        /// An exception came that may have been an older request's.
        doubtful_exception: bool,
    },
}

/// A request whose reply is awaited.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Pending {
    header: Header,
    shape: Shape,
    call: CallId,
    numbered: bool,
    mirrored: bool,
    sent: bool,
    timeout: Duration,
    pub begun_at: Duration,
    pub deadline: Duration,
}

pub(crate) struct Line<T: Transport> {
    link: Link<T>,
    framing: Framing,
    echo: Echo,
    /// Whether the echo of a request that looks like its acknowledgement may still be on its way.
    echo_owed: bool,
    inbox: Inbox,
    outbox: Vec<u8>,
    pub ledger: Ledger,
    /// Left behind when a caller's future is dropped.
    pending: Option<Pending>,
    transaction: u16,
    calls: CallId,
    number: u16,
    /// Sound frames that were not the reply, since this was last taken.
    pub discarded: u64,
}

impl<T: Transport> Line<T> {
    pub(crate) fn new(transport: T, framing: Framing, echo: Echo) -> Self {
        Self {
            link: Link::new(transport, framing != Framing::Mbap),
            framing,
            echo,
            echo_owed: false,
            inbox: Inbox::new(framing),
            outbox: Vec::new(),
            ledger: Ledger::default(),
            pending: None,
            transaction: 0,
            calls: PROBE,
            number: 0,
            discarded: 0,
        }
    }

    /// An id for a new call, and its request number.
    pub(crate) fn begin_call(&mut self, pdu: &Pdu<'_>) -> (CallId, u16) {
        self.calls += 1;
        self.number = self.number.wrapping_add(pdu.is_numbered().into());
        (self.calls, self.number)
    }

    /// Whether an acknowledgement that mirrors its request could be a mere echo.
    pub(crate) fn may_echo_unnoticed(&self) -> bool {
        let doubtful = self.echo == Echo::Unknown || self.echo == Echo::Present && self.echo_owed;
        doubtful && self.framing != Framing::Mbap
    }

    /// Takes it that a reply like the one that `claim` is for may be owed to someone else.
    pub(crate) fn suspect(&mut self, claim: Claim) {
        if self.framing != Framing::Mbap {
            self.ledger.owe(claim.unit, claim.shape, PROBE, self.link.clock.now());
        }
    }

    pub(crate) async fn open(&mut self) -> Result<(), LinkError> {
        if !self.link.is_open() {
            self.inbox.skip_all();
            self.link.open().await?;
        }
        Ok(())
    }

    /// Makes the line ready for a request: open, set up for the meter, and silent for `gap`.
    /// Returns why it had to be opened again, if it had.
    pub(crate) async fn prepare(
        &mut self,
        serial: SerialSettings,
        gap: impl FnOnce() -> Duration,
    ) -> Result<Option<LinkError>, LinkError> {
        // An abandoned request's reply may be on its way, and would collide with the next request.
        match self.pending {
            Some(pending) if !pending.sent && self.framing == Framing::Mbap => self.link.close(),
            Some(pending) if self.link.is_open() && pending.deadline > self.link.clock.now() => {
                let answered = self.listen(pending).await;
                self.discarded +=
                    u64::from(matches!(answered, Ok(Outcome::Data | Outcome::Exception(_))));
            }
            _ => {}
        }
        self.pending = None;
        let was_open = self.link.is_open();
        self.open().await?;
        self.link.configure(serial)?;
        if self.framing == Framing::Mbap {
            return Ok(None);
        }
        let gap = gap();
        match self.await_silence(gap, serial).await {
            // Closed while idle. Nothing has been sent, so this costs no try.
            Err(error) if was_open => {
                self.open().await?;
                self.await_silence(gap, serial).await.map(|()| Some(error))
            }
            result => result.map(|()| None),
        }
    }

    /// Frames a request and records that its reply is owed.
    pub(crate) fn load(&mut self, request: &Try<'_>) -> Pending {
        let Try { unit, pdu, call, number, secret, serial, timeout } = *request;
        let (shape, numbered, now) = (pdu.shape(number), pdu.is_numbered(), self.link.clock.now());
        if self.framing == Framing::Mbap {
            self.transaction = self.transaction.wrapping_add(1);
        } else if !numbered {
            self.ledger.owe(unit, shape, call, now);
        }
        if numbered && !self.inbox.numbered.contains(&shape.function) {
            self.inbox.numbered.push(shape.function);
        }
        let header = Header { unit, transaction: self.transaction };
        pdu.encode(number, &mut self.inbox.pdu);
        self.framing.wrap(header, &self.inbox.pdu, &mut self.outbox);
        self.inbox.expect_secret(secret);
        self.echo_owed |= pdu.is_mirrored();
        let visible = if secret { self.framing.public_prefix() } else { usize::MAX };
        trace::frame(trace::Direction::Sent, self.framing, &self.outbox, visible);

        let deadline = now
            + timeout
            + serial.wire_time(self.outbox.len() + self.framing.frame_size(shape.size));
        let pending = Pending {
            header,
            shape,
            call,
            numbered,
            mirrored: pdu.is_mirrored(),
            sent: false,
            begun_at: now,
            timeout,
            deadline,
        };
        *self.pending.insert(pending)
    }

    /// Sends the loaded request and waits for its reply.
    pub(crate) async fn exchange(&mut self, pending: Pending) -> Outcome {
        let mut outcome =
            self.link.send(&self.outbox, pending.deadline).await.map(|()| Outcome::Data);
        if outcome.is_ok() {
            self.pending = Some(Pending { sent: true, ..pending });
            outcome = self.listen(pending).await;
        }
        self.pending = None;
        self.echo_owed &= !matches!(outcome, Ok(Outcome::Data | Outcome::Exception(_)));
        outcome.unwrap_or_else(|error| Outcome::Unanswered {
            kind: ErrorKind::Link(error),
            doubtful_exception: false,
        })
    }

    /// Fills an image from the reply that was just received.
    pub(crate) fn unpack(&self, pending: &Pending, image: &mut [u8]) {
        pending.shape.unpack(&self.inbox.pdu, image);
    }
}
