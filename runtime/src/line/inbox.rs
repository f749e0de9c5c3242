//! Sorting received bytes into echoes, noise and frames, in bounded memory.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::trace::{self, Direction};
use crate::Framing;
use crate::frame::{Header, Start};

#[derive(Debug)]
pub(super) struct Inbox {
    framing: Framing,
    /// One byte longer than any frame, so that there is always room to go on.
    buffer: Box<[u8]>,
    filled: usize,
    /// Noise at the front, kept until it can be traced in one piece.
    skipped: usize,
    /// The PDU of the last frame looked at.
    pub pdu: Vec<u8>,
    /// The vendor functions sent so far, whose replies have their own layout.
    pub numbered: Vec<u8>,
    /// Whether the last request held a password, which its reply may repeat.
    secret: bool,
    /// Whether any request has. An echo or a late reply may then show it at any time.
    ever_secret: bool,
}

impl Inbox {
    pub(super) fn new(framing: Framing) -> Self {
        let buffer = vec![0; framing.max_frame_size() + 1].into();
        Self {
            framing,
            buffer,
            filled: 0,
            skipped: 0,
            pdu: Vec::new(),
            numbered: Vec::new(),
            secret: false,
            ever_secret: false,
        }
    }

    pub(super) fn expect_secret(&mut self, secret: bool) {
        self.secret = secret;
        self.ever_secret |= secret;
    }

    /// The bytes not yet sorted.
    pub(super) fn unsorted(&self) -> &[u8] {
        &self.buffer[self.skipped..self.filled]
    }

    pub(super) fn room(&mut self) -> &mut [u8] {
        self.trace_noise();
        &mut self.buffer[self.filled..]
    }

    pub(super) fn add(&mut self, count: usize) {
        self.filled = (self.filled + count).min(self.buffer.len());
    }

    pub(super) fn start(&mut self) -> Start {
        self.framing.start(&self.buffer[self.skipped..self.filled], &self.numbered, &mut self.pdu)
    }

    /// The header of the unfinished frame at the front.
    pub(super) fn partial(&mut self) -> Option<Header> {
        if let Start::Partial(header) = self.start() { Some(header) } else { None }
    }

    pub(super) fn skip(&mut self, count: usize) {
        self.skipped += count;
    }

    pub(super) fn skip_all(&mut self) {
        self.skipped = self.filled;
        self.trace_noise();
    }

    /// Removes the frame at the front. Its PDU stays.
    pub(super) fn take_frame(&mut self, size: usize, direction: Direction) {
        self.trace_noise();
        let secret =
            if matches!(direction, Direction::Received) { self.secret } else { self.ever_secret };
        let repeats_data = matches!(self.pdu.first(), Some(6 | 23));
        let visible = if secret && repeats_data { self.framing.public_prefix() - 2 } else { size };
        self.remove(size, direction, visible);
    }

    fn trace_noise(&mut self) {
        let noise = core::mem::take(&mut self.skipped);
        if noise > 0 {
            self.remove(noise, Direction::Skipped, if self.ever_secret { 0 } else { noise });
        }
    }

    fn remove(&mut self, size: usize, direction: Direction, visible: usize) {
        trace::frame(direction, self.framing, &self.buffer[..size], visible);
        self.buffer.copy_within(size..self.filled, 0);
        self.filled -= size;
    }
}
