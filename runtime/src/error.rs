//! What can go wrong, and with which meter, field and request.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;
use core::time::Duration;

use crate::ValueError;

/// A failed call on a meter. Match on [`Error::kind`].
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    model: &'static str,
    address: u8,
    subject: &'static str,
    request: Option<Request>,
    kind: ErrorKind,
}

impl Error {
    pub(crate) fn new(
        model: &'static str,
        address: u8,
        subject: &'static str,
        kind: ErrorKind,
    ) -> Self {
        Self(Box::new(Details { model, address, subject, request: None, kind }))
    }

    pub(crate) fn during(mut self, request: Request) -> Self {
        self.0.request = Some(request);
        self
    }

    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub(crate) fn exception(&self) -> Option<Exception> {
        if let ErrorKind::Exception(exception) = self.0.kind { Some(exception) } else { None }
    }

    /// What went wrong.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    /// The name of the meter's description.
    pub fn model(&self) -> &'static str {
        self.0.model
    }

    /// The meter's address on the bus.
    pub fn address(&self) -> u8 {
        self.0.address
    }

    /// The name of the field, group, level, command or archive concerned.
    pub fn subject(&self) -> &'static str {
        self.0.subject
    }

    /// The request that failed, if one did.
    pub fn request(&self) -> Option<Request> {
        self.0.request
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { model, address, subject, request, kind } = &*self.0;
        write!(f, "{model} at address {address}, `{subject}`: {kind}")?;
        request.iter().try_for_each(|request| write!(f, " [{request}]"))
    }
}

/// The same words, since this is what `main` prints when it returns an error.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for Error {}

/// Why a call failed.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The port or connection failed. A later call opens it again.
    #[error("{0}")]
    Link(LinkError),
    /// The meter did not answer.
    #[error(
        "timeout: no reply within {after:?}; check the address, the baud rate, the framing and the wiring"
    )]
    #[non_exhaustive]
    Timeout {
        /// How long each try waited, beyond the frames' own time on the wire.
        after: Duration,
    },
    /// The reply was damaged or cut short.
    #[error("bad checksum: the reply was damaged or truncated")]
    Checksum,
    /// Bytes came, but no frame.
    #[error(
        "only noise came, with no valid checksum; check the baud rate, the parity and the framing"
    )]
    Noise,
    /// The meter sent a sound frame that does not answer the request.
    #[error("the reply does not fit the request")]
    UnexpectedReply,
    /// The meter answered with an exception.
    #[error("{0}")]
    Exception(Exception),
    /// A write that must not be repeated was sent and not acknowledged. It may have taken effect.
    #[error("outcome unknown: the write was sent once and not acknowledged ({0})")]
    OutcomeUnknown(Box<ErrorKind>),
    /// A command failed after the meter had taken one of its writes. Running it again repeats that.
    #[error("the command was partly run, and then failed: {0}")]
    PartlyRun(Box<ErrorKind>),
    /// The meter does not grant the access that the call needs.
    #[error("{0}")]
    Refused(Refusal),
    /// The meter wants a password, and none was given.
    #[error("a password is needed")]
    PasswordNeeded,
    /// The registers do not hold a valid value, or the value cannot be written.
    #[error("{0}")]
    Value(ValueError),
    /// The meter fails the description's identity, so nothing was written.
    #[error("this is not the expected model, where {expected}")]
    #[non_exhaustive]
    WrongModel {
        /// What should hold.
        expected: &'static str,
    },
    /// This meter or firmware lacks the field or archive.
    #[error("this meter lacks it: it exists only when {condition}")]
    #[non_exhaustive]
    Absent {
        /// When it exists.
        condition: &'static str,
    },
    /// This firmware does not let the field be written.
    #[error("it is read-only on this meter's firmware")]
    ReadOnly,
    /// A procedure's `expect` step failed.
    #[error("the procedure stopped, because it expects that {condition}")]
    #[non_exhaustive]
    Unmet {
        /// What should hold.
        condition: &'static str,
    },
    /// A step needs the local time, and the transport's clock does not know it.
    #[error("the local time is needed, and the clock does not know it")]
    NoLocalTime,
    /// The window holds another archive's record, as when a second master moves it.
    #[error("the window holds a record of another archive; is a second master reading this meter?")]
    ForeignRecord,
    /// The archive was erased, or grows faster than it can be read.
    #[error("the archive was erased during the download, or changes faster than it can be read")]
    ArchiveChanged,
}

impl ErrorKind {
    /// Whether the line or the meter's silence is at fault, so that the same call may work later.
    /// A gateway reports these as exceptions 10 and 11.
    pub fn is_line_fault(&self) -> bool {
        matches!(
            self,
            Self::Link(_)
                | Self::Timeout { .. }
                | Self::Checksum
                | Self::Noise
                | Self::UnexpectedReply
                | Self::Exception(Exception { code: 10 | 11, .. })
        )
    }
}

/// A meter's exception.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("exception {code}: {text}")]
#[non_exhaustive]
pub struct Exception {
    /// The code.
    pub code: u8,
    /// Its meaning in the meter's own words, or else in those of Modbus.
    pub text: &'static str,
}

impl Exception {
    /// A code with its meaning in Modbus.
    #[doc(hidden)]
    pub fn standard(code: u8) -> Self {
        let text = match code {
            1 => "illegal function",
            2 => "illegal data address",
            3 => "illegal data value",
            4 => "device failure",
            5 => "accepted, but not finished",
            6 => "device busy",
            8 => "memory parity error",
            10 => "the gateway has no path to the meter",
            11 => "the meter did not answer the gateway",
            _ => "not in the description",
        };
        Self { code, text }
    }
}

/// Why a meter does not grant a level. Where it does not say, several causes may be set.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal {
    /// The level that is needed.
    pub level: &'static str,
    /// Whether a wrong password can be the cause.
    pub wrong_password: bool,
    /// What the level needs that no request can supply, such as an open switch.
    pub requires: Option<&'static str>,
    /// The exception that the meter sent, if it sent one.
    pub exception: Option<Exception>,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "access level `{}` is not granted", self.level)?;
        let mut separator = ": ";
        let mut cause = |cause: fmt::Arguments<'_>| {
            write!(f, "{}{cause}", core::mem::replace(&mut separator, ", or "))
        };
        if self.wrong_password {
            cause(format_args!("wrong password"))?;
        }
        if let Some(requires) = self.requires {
            cause(format_args!("it needs {requires}"))?;
        }
        self.exception.iter().try_for_each(|exception| cause(format_args!("{exception}")))
    }
}

/// The request that an error concerns.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Request {
    /// Its function code.
    pub function: u8,
    /// Its first address, as on the wire.
    pub address: u16,
    /// How many registers or bits.
    pub count: u16,
}

impl fmt::Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "function {}, address {}, count {}", self.function, self.address, self.count)
    }
}

/// Why a port or connection failed. Each names it, and says the usual cure.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LinkError {
    /// The port does not exist.
    #[error("cannot open {0}: no such port; check its name, and that the adapter is plugged in")]
    Missing(String),
    /// Another program has the port.
    #[error(
        "cannot open {0}: the port is busy; close the other program that uses it, such as a terminal or ModemManager"
    )]
    Busy(String),
    /// The user may not open the port.
    #[error(
        "cannot open {0}: permission denied; add your user to the group that owns the port (usually dialout) and log in again"
    )]
    NotPermitted(String),
    /// The other end closed the link, or the adapter was unplugged.
    #[error("{0} was closed or unplugged")]
    Closed(String),
    /// Any other failure, in words that name the link.
    #[error("{0}")]
    Other(String),
}
