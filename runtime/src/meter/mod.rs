//! One meter on a bus: reads, writes and procedures, executed from its profile.

mod access;
mod call;
mod options;
mod speed;
mod steps;

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::time::Duration;

pub use access::Session;
use access::Unlocked;
use maitake_sync::spin::InitOnce;
use maitake_sync::{Mutex, MutexGuard, blocking};
pub use options::{Counters, Options};
use speed::Speed;
pub(crate) use steps::Variables;

use crate::codec::Invalid;
use crate::frame::Pdu;
use crate::profile::{Check, Command, Plan, Profile, Read, Setting};
use crate::{Bus, Clock, Error, ErrorKind, Transport};

/// Tells one session or download from the others on a meter.
pub(crate) type Token = u64;

/// What every handle on one meter shares.
pub(crate) struct Unit {
    /// Held for the length of a procedure.
    state: Mutex<State>,
    notes: blocking::Mutex<Notes>,
    /// Set when a meter moves to this one's address. Its handles then share that meter's.
    pub replaced_by: InitOnce<Arc<Unit>>,
}

#[derive(Debug, Default)]
struct State {
    /// When its pause ends.
    ready_at: Duration,
    /// When the last request that it answered was sent.
    last_answer: Duration,
    /// The longest time between two answers since a level was last gained.
    longest_silence: Duration,
    speed: Speed,
    /// The session that it is unlocked for.
    holder: Option<Token>,
    /// The download whose selection still stands.
    selector: Option<Token>,
    /// Whether a read that clears was sent and its reply never returned.
    lost_clearing_read: bool,
    has_been_asked: bool,
}

/// What is used without waiting for a procedure to end.
#[derive(Default)]
struct Notes {
    address: u8,
    counters: Counters,
    left_unlocked: Vec<Unlocked>,
}

impl Unit {
    pub(crate) fn new(address: u8) -> Self {
        Self {
            state: Mutex::new(State::default()),
            notes: blocking::Mutex::new(Notes { address, ..Notes::default() }),
            replaced_by: InitOnce::uninitialized(),
        }
    }

    pub(crate) fn address(&self) -> u8 {
        self.notes.with_lock(|notes| notes.address)
    }
}

/// The engine behind a driver. Its values are images; drivers add the types.
pub struct Meter<T: Transport> {
    bus: Bus<T>,
    unit: Arc<Unit>,
    profile: &'static Profile,
    options: Options,
}

/// The sole use of a meter, for a procedure that no other handle may disturb.
pub(crate) struct Turn<'a, T: Transport> {
    meter: &'a Meter<T>,
    state: MutexGuard<'a, State>,
    /// What errors name.
    subject: &'static str,
    /// How many of the procedure's own requests have gone out, retries included.
    sent: u32,
    /// Whether any of them wrote, and whether the meter has acknowledged one.
    wrote: bool,
    acknowledged: bool,
    /// The last failure during which the meter may have restarted.
    pub interruption: Option<ErrorKind>,
    sent_password: bool,
    /// Set while a failed request must not be repeated without the steps before it.
    caller_retries: bool,
}

impl<T: Transport> Meter<T> {
    /// A handle on the meter at `address`.
    pub fn new(bus: &Bus<T>, address: u8, profile: &'static Profile, options: Options) -> Self {
        Self { bus: bus.clone(), unit: bus.unit(address), profile, options }
    }

    /// Its address, which follows a write that changes it.
    pub fn address(&self) -> u8 {
        self.unit().address()
    }

    /// What has happened on the line for it.
    pub fn counters(&self) -> Counters {
        self.unit().notes.with_lock(|notes| notes.counters)
    }

    /// Fills `image`, which has the plan's size. A request whose condition fails leaves its part
    /// alone. Returns whether the meter may have cleared something that no call has returned.
    pub async fn read(&self, plan: &Plan, image: &mut [u8]) -> Result<bool, Error> {
        let mut turn = self.turn(plan.name).await?;
        let (mut offset, mut lost) = (0, None);
        for fetch in plan.fetches {
            let (earlier, rest) = image.split_at_mut(offset);
            offset += fetch.read.size();
            if fetch.when.is_some_and(|when| !when.holds(earlier)) {
                continue;
            }
            let sent = turn.sent;
            if fetch.clears {
                let before = core::mem::replace(&mut turn.state.lost_clearing_read, true);
                lost.get_or_insert(before);
            }
            turn.read(fetch.read, &mut rest[..fetch.read.size()]).await?;
            if fetch.clears && turn.sent > sent + 1 {
                lost = Some(true);
            }
        }
        turn.state.lost_clearing_read &= lost.is_none();
        Ok(lost == Some(true))
    }

    /// What a read cleared did not reach the caller after all.
    pub(crate) async fn note_lost_clearing_read(&self) {
        self.unit().state.lock().await.lost_clearing_read = true;
    }

    /// Checks the description's identity.
    pub async fn identify(&self) -> Result<(), Error> {
        self.turn("identity").await?.identify().await
    }

    /// Whether a condition holds now.
    pub async fn holds(&self, subject: &'static str, check: &Check) -> Result<bool, Error> {
        self.turn(subject).await?.holds(check).await
    }

    /// The level that a write needs on this meter, or none where anyone may write. It only reads.
    pub async fn level_for(&self, setting: &Setting) -> Result<Option<usize>, Error> {
        self.turn(setting.write.name).await?.level_for(setting).await
    }

    /// Writes a setting without unlocking anything.
    pub async fn write(&self, setting: &Setting, data: &[u8]) -> Result<(), Error> {
        Session::new(self, None, None).write(setting, data).await
    }

    /// Runs a command without unlocking anything.
    pub async fn run(&self, command: &Command) -> Result<(), Error> {
        Session::new(self, None, None).run(command).await
    }

    /// Gains a level. Without a password this fails only if the meter turns out to want one.
    pub async fn unlock(&self, level: usize, password: Option<&str>) -> Result<Session<T>, Error> {
        let mut session = Session::new(self, Some(level), password);
        session.unlock().await?;
        Ok(session)
    }

    /// The error for a value that cannot be decoded or encoded.
    pub fn invalid(&self, invalid: Invalid) -> Error {
        self.error(invalid.field, ErrorKind::Value(invalid.cause))
    }

    pub(crate) fn error(&self, subject: &'static str, kind: ErrorKind) -> Error {
        Error::new(self.profile.name, self.address(), subject, kind)
    }

    pub(crate) fn profile(&self) -> &'static Profile {
        self.profile
    }

    pub(crate) fn token(&self) -> Token {
        self.bus.token()
    }

    fn unit(&self) -> &Arc<Unit> {
        let mut unit = &self.unit;
        while let Some(other) = unit.replaced_by.try_get() {
            unit = other;
        }
        unit
    }

    fn clock(&self) -> &T::Clock {
        &self.bus.0.clock
    }

    /// Waits for the meter, and first locks it if a session left it unlocked.
    pub(crate) async fn turn(&self, subject: &'static str) -> Result<Turn<'_, T>, Error> {
        let state = self.unit().state.lock().await;
        let mut turn = Turn {
            meter: self,
            state,
            subject,
            sent: 0,
            wrote: false,
            acknowledged: false,
            interruption: None,
            sent_password: false,
            caller_retries: false,
        };
        if self.unit().notes.with_lock(|notes| !notes.left_unlocked.is_empty()) {
            // Boxed, so that every read's future does not carry a procedure that it seldom runs.
            Box::pin(turn.lock_abandoned()).await?;
        }
        Ok(turn)
    }
}

impl<T: Transport> Turn<'_, T> {
    pub(crate) fn error(&self, kind: ErrorKind) -> Error {
        self.meter.error(self.subject, kind)
    }

    pub(crate) async fn read(&mut self, read: Read, image: &mut [u8]) -> Result<(), Error> {
        self.call(Pdu::Read(read), call::Care::default(), image).await
    }

    pub(crate) async fn image(&mut self, read: Read) -> Result<Vec<u8>, Error> {
        let mut image = vec![0; read.size()];
        self.read(read, &mut image).await?;
        Ok(image)
    }

    pub(crate) async fn holds(&mut self, check: &Check) -> Result<bool, Error> {
        Ok(check.condition.holds(&self.image(check.read).await?))
    }

    async fn holds_or(&mut self, check: Option<&Check>, default: bool) -> Result<bool, Error> {
        match check {
            Some(check) => self.holds(check).await,
            None => Ok(default),
        }
    }

    /// Fails where the meter lacks a field or an archive.
    pub(crate) async fn require(&mut self, exists: Option<&Check>) -> Result<(), Error> {
        if let Some(check) = exists
            && !self.holds(check).await?
        {
            return Err(self.error(ErrorKind::Absent { condition: check.text }));
        }
        Ok(())
    }

    pub(crate) async fn identify(&mut self) -> Result<(), Error> {
        for check in self.meter.profile.identity {
            let wrong = ErrorKind::WrongModel { expected: check.text };
            match self.holds(check).await {
                Ok(true) => {}
                Ok(false) => return Err(self.error(wrong)),
                // Another model may not even have the function or the register.
                Err(error) if error.exception().is_some_and(|e| e.code <= 2) => {
                    return Err(error.with_kind(wrong));
                }
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// The download whose selection still stands. Any write forgets it.
    pub(crate) fn selector(&mut self) -> &mut Option<Token> {
        &mut self.state.selector
    }

    fn now(&self) -> Duration {
        self.meter.clock().now()
    }
}

impl<T: Transport> Clone for Meter<T> {
    fn clone(&self) -> Self {
        Self { bus: self.bus.clone(), unit: self.unit.clone(), ..*self }
    }
}

impl<T: Transport> fmt::Debug for Meter<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Meter")
            .field("model", &self.profile.name)
            .field("address", &self.address())
            .finish()
    }
}
