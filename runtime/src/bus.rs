//! A line that several meters, and several tasks, share.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use maitake_sync::{Mutex, blocking};

use crate::line::{Echo, Line};
use crate::meter::{Token, Unit};
use crate::{Framing, LinkError, SerialSettings, Transport};

/// How a bus treats its line. A [`Framing`] converts to the defaults for it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct BusOptions {
    framing: Framing,
    echo: bool,
    virtual_port: Option<bool>,
}

impl BusOptions {
    /// The defaults for a framing.
    pub const fn new(framing: Framing) -> Self {
        Self { framing, echo: false, virtual_port: None }
    }

    /// Says that the adapter repeats each request. Without this the bus finds out by itself, which
    /// can cost one read before the first write by function 5 or 6.
    pub const fn echo(self, echo: bool) -> Self {
        Self { echo, ..self }
    }

    /// Says whether the port is a virtual COM port, where some meters want a longer frame gap.
    /// Without this, a port is one if it is named like a USB adapter on Linux or macOS.
    pub const fn virtual_port(self, virtual_port: bool) -> Self {
        Self { virtual_port: Some(virtual_port), ..self }
    }
}

impl From<Framing> for BusOptions {
    fn from(framing: Framing) -> Self {
        Self::new(framing)
    }
}

/// One port or connection, shared by every meter on it. Clones share it too.
///
/// Transactions never overlap and are served in the order in which they asked. The bus is held for
/// one try at a time, so others use it during a meter's pause and between a dead meter's tries.
pub struct Bus<T: Transport>(pub(crate) Arc<Shared<T>>);

pub(crate) struct Shared<T: Transport> {
    pub line: Mutex<Line<T>>,
    pub clock: T::Clock,
    /// The port's own settings, if it is a serial line.
    pub serial: Option<SerialSettings>,
    pub virtual_port: bool,
    units: blocking::Mutex<Vec<Arc<Unit>>>,
    tokens: blocking::Mutex<Token>,
}

impl<T: Transport> Bus<T> {
    /// A bus over any transport. It is opened by the first call, or by [`Bus::open`].
    pub fn new(transport: T, options: impl Into<BusOptions>) -> Self {
        let BusOptions { framing, echo, virtual_port } = options.into();
        Self(Arc::new(Shared {
            clock: transport.clock(),
            serial: transport.serial(),
            virtual_port: virtual_port.unwrap_or_else(|| transport.is_virtual_port()),
            line: Mutex::new(Line::new(
                transport,
                framing,
                if echo { Echo::Present } else { Echo::Unknown },
            )),
            units: blocking::Mutex::new(Vec::new()),
            tokens: blocking::Mutex::new(0),
        }))
    }

    /// Opens the port or connection now, to learn early whether it can be.
    pub async fn open(&self) -> Result<(), LinkError> {
        self.0.line.lock().await.open().await
    }

    pub(crate) fn token(&self) -> Token {
        self.0.tokens.with_lock(|tokens| {
            *tokens += 1;
            *tokens
        })
    }

    /// A meter has changed its address. Handles that were made for the new one now reach it too.
    pub(crate) fn note_move(&self, moved: &Arc<Unit>) {
        self.0.units.with_lock(|units| {
            let displaced = |unit: &mut Arc<Unit>| {
                !Arc::ptr_eq(unit, moved) && unit.address() == moved.address()
            };
            for unit in units.extract_if(.., displaced) {
                unit.replaced_by.init(moved.clone());
            }
        });
    }

    /// What every handle on the meter at `address` shares.
    pub(crate) fn unit(&self, address: u8) -> Arc<Unit> {
        self.0.units.with_lock(|units| {
            units.iter().find(|unit| unit.address() == address).cloned().unwrap_or_else(|| {
                let unit = Arc::new(Unit::new(address));
                units.push(unit.clone());
                unit
            })
        })
    }
}

impl<T: Transport> Clone for Bus<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Transport> fmt::Debug for Bus<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bus").field("serial", &self.0.serial).finish_non_exhaustive()
    }
}
