//! One request, with its pauses, its retries and the defence against late replies.

use alloc::boxed::Box;
use core::time::Duration;

use super::Turn;
use crate::frame::Pdu;
use crate::line::{Claim, Line, Obstacle, Outcome, PROBE, Pending, Try};
use crate::profile::{Link, Read};
use crate::{Clock, Error, ErrorKind, Exception, SerialSettings, Transport};

/// Added to a meter's response time for adapters and networks.
const TIMEOUT_MARGIN: Duration = Duration::from_millis(200);

/// The default quiet period, in timeouts.
const QUIET_TIMEOUTS: u32 = 10;

/// The wait before a request that met a passing exception is sent again.
const BUSY_WAIT: Duration = Duration::from_millis(250);

/// Answered probes after which a call stops probing. Two are enough unless the meter refuses them,
/// or the description offers only one.
const MAX_PROBES: u32 = 16;

/// A gateway's exception for a meter that did not answer it.
const NO_ANSWER_BEHIND_GATEWAY: u8 = 11;

/// What a write asks of its tries.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Care {
    pub once: bool,
    pub secret: bool,
}

impl Link {
    /// What an exception means, and whether to try again.
    fn explain(&self, code: u8) -> (Exception, bool) {
        match self.exceptions.iter().find(|exception| exception.code == code) {
            Some(own) => (Exception { code, text: own.text }, own.retry),
            None => (Exception::standard(code), matches!(code, 3 | 6 | 11)),
        }
    }

    fn frame_gap(&self, serial: SerialSettings, virtual_port: bool) -> Duration {
        // Modbus asks for 3.5 characters, and for 1.75 ms at any speed above 19200.
        let standard = (serial.wire_time(7) / 2).max(Duration::from_micros(1750));
        let own = self
            .frame_gaps
            .iter()
            .rfind(|(from, _)| *from <= serial.baud)
            .or(self.frame_gaps.first());
        let extra = if virtual_port { self.virtual_port_gap } else { Duration::ZERO };
        own.map_or(standard, |(_, gap)| standard.max(*gap)) + extra
    }
}

impl<T: Transport> Turn<'_, T> {
    /// Sends a request until it is answered or out of tries, and fills `image` from the reply.
    pub(super) async fn call(
        &mut self,
        pdu: Pdu<'_>,
        care: Care,
        image: &mut [u8],
    ) -> Result<(), Error> {
        let meter = self.meter;
        let (bus, link, options) = (&meter.bus.0, &meter.profile.link, &meter.options);
        let timeout = options.timeout.unwrap_or(link.response_time + TIMEOUT_MARGIN);
        let unit = meter.address();
        let (mut ids, mut strict, mut failures, mut probes) = (None, care.once, 0, 0);
        let mut damaged = false;
        let kind = loop {
            if !self.state.ready_at.is_zero() && self.state.ready_at > self.now() {
                bus.clock.sleep_until(self.state.ready_at).await;
            }
            let mut line = bus.line.lock().await;
            let serial = self.serial_now();
            match line.prepare(serial, || link.frame_gap(serial, bus.virtual_port)).await {
                Ok(None) => {}
                Ok(Some(error)) => self.note_interruption(ErrorKind::Link(error)),
                Err(error) => break ErrorKind::Link(error),
            }
            let (call, number) = *ids.get_or_insert_with(|| line.begin_call(&pdu));
            let request = Try { unit, pdu, call, number, secret: care.secret, serial, timeout };
            let claim = Claim { unit, shape: pdu.shape(number), call, strict };
            if !core::mem::replace(&mut self.state.has_been_asked, true) && options.settle_first {
                line.suspect(claim);
            }
            let probe = match line
                .ledger
                .obstacle(claim, if probes < MAX_PROBES { link.probes } else { &[] })
            {
                Some(Obstacle::Probe(probe)) => Some(probe),
                Some(Obstacle::QuietAfter(last_sent)) => {
                    let until = last_sent
                        + timeout
                        + options.quiet_period.unwrap_or(timeout * QUIET_TIMEOUTS);
                    if self.now() < until {
                        self.state.ready_at = until;
                        continue;
                    }
                    line.ledger.clear(unit, unit);
                    None
                }
                None => None,
            };
            let probe = match probe {
                None if pdu.is_mirrored() && line.may_echo_unnoticed() && probes >= MAX_PROBES => {
                    break ErrorKind::Noise;
                }
                None if pdu.is_mirrored() && line.may_echo_unnoticed() => {
                    Some(echo_probe(link, &pdu))
                }
                probe => probe,
            };
            let outcome = match probe {
                Some(probe) => {
                    let request =
                        Try { pdu: Pdu::Read(probe), call: PROBE, secret: false, ..request };
                    self.try_once(&mut line, &request).await.1
                }
                None => {
                    self.sent += 1;
                    let (pending, outcome) = self.try_once(&mut line, &request).await;
                    if outcome == Outcome::Data {
                        if !image.is_empty() {
                            line.unpack(&pending, image);
                        }
                        return Ok(());
                    }
                    outcome
                }
            };
            let unsure = care.once && probe.is_none();
            let cause = match outcome {
                Outcome::Unanswered { kind, .. } if unsure => {
                    break ErrorKind::OutcomeUnknown(Box::new(kind));
                }
                // Asking again with nothing older owed is not a retry of a failure.
                Outcome::Unanswered { doubtful_exception: true, .. } if !strict => {
                    strict = true;
                    continue;
                }
                Outcome::Unanswered { kind, .. } => kind,
                Outcome::Exception(code) if probe.is_none() => {
                    let kind = ErrorKind::Exception(link.explain(code).0);
                    if unsure && code == NO_ANSWER_BEHIND_GATEWAY {
                        break ErrorKind::OutcomeUnknown(Box::new(kind));
                    }
                    kind
                }
                Outcome::Exception(_) | Outcome::Data => {
                    probes += 1;
                    continue;
                }
            };
            damaged |= cause == ErrorKind::Checksum;
            if self.caller_retries || !self.will_retry(&cause, &mut failures) {
                // Damage tells more about the line than a later silence does.
                let silent = matches!(cause, ErrorKind::Timeout { .. });
                break if damaged && silent { ErrorKind::Checksum } else { cause };
            }
        };
        Err(self.error(kind).during(pdu.summary()))
    }

    /// Whether a failure deserves another try. If so, it is counted in `failures`.
    pub(super) fn will_retry(&mut self, cause: &ErrorKind, failures: &mut u32) -> bool {
        let meter = self.meter;
        let (worthwhile, passing) = match cause {
            ErrorKind::Exception(exception) => (meter.profile.link.explain(exception.code).1, true),
            _ => (cause.is_line_fault(), false),
        };
        if *failures >= meter.options.retries || !worthwhile {
            return false;
        }
        if passing {
            self.state.ready_at = self.state.ready_at.max(self.now() + BUSY_WAIT);
        }
        *failures += 1;
        meter.unit().notes.with_lock(|notes| notes.counters.retries += 1);
        let (model, address) = (meter.profile.name, meter.address());
        tracing::debug!(target: "meterc_runtime::retry", model, address, retry = *failures, %cause);
        true
    }

    /// The meter was out of reach, so it may have restarted and forgotten what was selected.
    fn note_interruption(&mut self, cause: ErrorKind) {
        (self.state.selector, self.interruption) = (None, Some(cause));
    }

    async fn try_once(&mut self, line: &mut Line<T>, request: &Try<'_>) -> (Pending, Outcome) {
        let (notes, pause) = (&self.meter.unit().notes, self.meter.profile.link.pause);
        let pending = line.load(request);
        // Stands if this future is dropped.
        self.state.ready_at =
            if pause.is_zero() { Duration::ZERO } else { pending.deadline + pause };
        notes.with_lock(|notes| notes.counters.requests += 1);
        let outcome = line.exchange(pending).await;
        let failure =
            if let Outcome::Unanswered { kind, .. } = &outcome { Some(kind) } else { None };
        if !pause.is_zero() {
            self.state.ready_at = self.now() + pause;
        }
        if failure.is_none() {
            let previous = core::mem::replace(&mut self.state.last_answer, pending.begun_at);
            let silence = pending.begun_at.saturating_sub(previous);
            self.state.longest_silence = self.state.longest_silence.max(silence);
        }
        self.note_speed(failure);
        match &outcome {
            Outcome::Unanswered { kind, .. } if *kind != ErrorKind::Checksum => {
                self.note_interruption(kind.clone())
            }
            Outcome::Exception(code @ (10 | 11)) => {
                self.note_interruption(ErrorKind::Exception(Exception::standard(*code)))
            }
            _ => {}
        }
        if failure.is_some() || line.discarded > 0 {
            notes.with_lock(|notes| {
                notes.counters.discarded_replies += core::mem::take(&mut line.discarded);
                notes.counters.timeouts +=
                    u64::from(matches!(failure, Some(ErrorKind::Timeout { .. })));
                notes.counters.checksum_errors +=
                    u64::from(matches!(failure, Some(ErrorKind::Checksum | ErrorKind::Noise)));
            });
        }
        (pending, outcome)
    }
}

/// A read that shows whether the line echoes. Even an exception to it does.
fn echo_probe(link: &Link, write: &Pdu<'_>) -> Read {
    let write = write.summary();
    link.probes.first().copied().unwrap_or(Read::new(
        if write.function == 5 { 1 } else { 3 },
        write.address,
        1,
    ))
}
