//! A transport that is opened again after it fails, with back-off.

use core::time::Duration;

use crate::{Clock, LinkError, SerialSettings, Transport};

const OPEN_TIMEOUT: Duration = Duration::from_secs(5);
const FIRST_BACK_OFF: Duration = Duration::from_millis(100);
const MAX_BACK_OFF: Duration = Duration::from_secs(2);

/// A connection whose far end vanished looks like a silent meter. After this many tries without a
/// byte it is opened afresh.
const MAX_SILENCES: u32 = 3;

pub(super) struct Link<T: Transport> {
    transport: T,
    pub clock: T::Clock,
    is_open: bool,
    /// Failures since a byte last came.
    failures: u32,
    silences: u32,
    reopen_at: Duration,
    /// When a byte last came, or the link was opened. Reading the clock is a measurable part of a
    /// request over TCP, so this is kept only where frames need gaps.
    pub last_activity: Duration,
    keeps_gaps: bool,
}

impl<T: Transport> Link<T> {
    pub(super) fn new(transport: T, keeps_gaps: bool) -> Self {
        let clock = transport.clock();
        let zero = Duration::ZERO;
        Self {
            transport,
            clock,
            is_open: false,
            failures: 0,
            silences: 0,
            reopen_at: zero,
            last_activity: zero,
            keeps_gaps,
        }
    }

    pub(super) fn is_open(&self) -> bool {
        self.is_open
    }

    pub(super) async fn open(&mut self) -> Result<(), LinkError> {
        if self.reopen_at > self.clock.now() {
            self.clock.sleep_until(self.reopen_at).await;
        }
        let opened = self.transport.open(self.clock.now() + OPEN_TIMEOUT).await;
        self.is_open = true;
        self.last_activity = self.clock.now();
        self.checked(opened)
    }

    pub(super) fn close(&mut self) {
        self.transport.close();
        self.is_open = false;
        self.silences = 0;
    }

    /// Does nothing on a link that is not a serial line.
    pub(super) fn configure(&mut self, settings: SerialSettings) -> Result<(), LinkError> {
        if self.transport.serial().is_none_or(|present| present == settings) {
            return Ok(());
        }
        let configured = self.transport.configure(settings);
        self.checked(configured)
    }

    pub(super) async fn send(&mut self, bytes: &[u8], deadline: Duration) -> Result<(), LinkError> {
        let sent = self.transport.send(bytes, deadline).await;
        self.checked(sent)
    }

    pub(super) async fn receive(
        &mut self,
        buffer: &mut [u8],
        deadline: Duration,
    ) -> Result<usize, LinkError> {
        let received = self.transport.receive(buffer, deadline).await;
        if matches!(received, Ok(1..)) {
            (self.failures, self.silences) = (0, 0);
            if self.keeps_gaps {
                self.last_activity = self.clock.now();
            }
        }
        self.checked(received)
    }

    /// A try went unanswered.
    pub(super) fn note_silence(&mut self) {
        self.silences += 1;
        if self.silences >= MAX_SILENCES && self.transport.serial().is_none() {
            self.close();
        }
    }

    /// The first failure costs no wait: gateways close idle connections as a matter of course.
    fn checked<R>(&mut self, result: Result<R, LinkError>) -> Result<R, LinkError> {
        if let Err(error) = &result {
            tracing::debug!(target: "meterc_runtime::link", %error, "link failed");
            self.close();
            let back_off = self.failures.checked_sub(1).map(|n| FIRST_BACK_OFF * (1 << n.min(8)));
            self.reopen_at = self.clock.now() + back_off.unwrap_or_default().min(MAX_BACK_OFF);
            self.failures = self.failures.saturating_add(1);
        }
        result
    }
}
