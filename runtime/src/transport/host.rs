//! What the transports on an operating system share: ports, errors and the wall clock.

use std::format;
use std::io;
use std::path::Path;

use serialport::{SerialPort, SerialPortBuilder};

use crate::{DataBits, DateTime, LinkError, Parity, SerialSettings, StopBits};

pub(super) fn local_time() -> DateTime {
    jiff::ZonedDateTime::now().datetime()
}

/// Links such as `/dev/serial/by-id/...` are followed.
pub(super) fn is_usb_port(path: &str) -> bool {
    let path = std::fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    ["ttyUSB", "ttyACM", "cu.usb", "tty.usb"].iter().any(|prefix| name.starts_with(prefix))
}

pub(super) fn builder(path: &str, settings: SerialSettings) -> SerialPortBuilder {
    let builder = serialport::new(path, settings.baud);
    #[cfg(unix)]
    let builder = builder.exclusive(false);
    builder
}

/// Fails if another program holds the port, and leaves a lock that makes the next one fail.
///
/// The kernel's exclusive mode is switched off again at once: it would outlive this process on a
/// pty, and keep out the next run of anyone but root.
#[cfg(unix)]
pub(super) fn claim(
    mut set_exclusive: impl FnMut(bool) -> serialport::Result<()>,
) -> serialport::Result<()> {
    let claimed = set_exclusive(true);
    let released = set_exclusive(false);
    claimed.and(released)
}

/// Applies `settings`, and drops the bytes that were waiting.
pub(super) fn configure(
    port: &mut dyn SerialPort,
    settings: SerialSettings,
) -> serialport::Result<()> {
    port.set_baud_rate(settings.baud)?;
    port.set_stop_bits(match settings.stop_bits {
        StopBits::One => serialport::StopBits::One,
        StopBits::Two => serialport::StopBits::Two,
    })?;
    let data_bits = match settings.data_bits {
        DataBits::Seven => serialport::DataBits::Seven,
        DataBits::Eight => serialport::DataBits::Eight,
    };
    let parity = match settings.parity {
        Parity::None => serialport::Parity::None,
        Parity::Even => serialport::Parity::Even,
        Parity::Odd => serialport::Parity::Odd,
    };
    let format = port.set_data_bits(data_bits).and_then(|()| port.set_parity(parity));
    // A pty carries whole bytes, and may refuse a character format.
    let is_pty = || {
        port.name()
            .and_then(|name| std::fs::canonicalize(name).ok())
            .is_some_and(|path| path.starts_with("/dev/pts"))
    };
    if format.is_err() && !is_pty() {
        return format;
    }
    port.clear(serialport::ClearBuffer::Input)
}

pub(super) fn port_error(path: &str, error: &serialport::Error) -> LinkError {
    use serialport::ErrorKind::{Io, NoDevice};
    match error.kind() {
        Io(io::ErrorKind::NotFound) => LinkError::Missing(path.into()),
        Io(io::ErrorKind::PermissionDenied) => LinkError::NotPermitted(path.into()),
        // Windows reports a missing port and a busy one alike.
        NoDevice if cfg!(unix) && Path::new(path).exists() => LinkError::Busy(path.into()),
        _ => LinkError::Other(format!(
            "cannot open {path} as a serial port: {}; check its name and settings, and that no other program uses it",
            error.description
        )),
    }
}

pub(super) fn connect_error(name: &str, error: &io::Error) -> LinkError {
    LinkError::Other(format!(
        "cannot connect to {name}: {error}; check the host and the port, and that the gateway is up"
    ))
}

pub(super) fn io_error(name: &str, error: &io::Error) -> LinkError {
    use io::ErrorKind::{
        BrokenPipe, ConnectionAborted, ConnectionReset, NotConnected, UnexpectedEof, WriteZero,
    };
    /// What a terminal gives once its other end is gone.
    const EIO: i32 = 5;
    let hung_up = cfg!(unix) && error.raw_os_error() == Some(EIO);
    match error.kind() {
        BrokenPipe | ConnectionAborted | ConnectionReset | NotConnected | UnexpectedEof
        | WriteZero => LinkError::Closed(name.into()),
        _ if hung_up => LinkError::Closed(name.into()),
        _ => LinkError::Other(format!("{name} failed: {error}")),
    }
}

#[cfg(test)]
mod tests {
    use std::string::ToString;

    use super::*;

    /// A real refusal cannot be staged for root.
    #[test]
    fn a_forbidden_port_is_named_with_its_cure() {
        let denied =
            serialport::Error::new(serialport::ErrorKind::Io(io::ErrorKind::PermissionDenied), "");
        assert_eq!(
            port_error("/dev/ttyS1", &denied).to_string(),
            "cannot open /dev/ttyS1: permission denied; add your user to the group that owns the port (usually dialout) and log in again"
        );
    }

    #[test]
    fn usb_adapters_are_told_by_name() {
        assert_eq!(
            ["ttyUSB0", "ttyACM1", "cu.usbserial", "ttyS0", "COM3"].map(is_usb_port),
            [true, true, true, false, false]
        );
    }
}
