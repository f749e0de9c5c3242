//! Serial ports, TCP and any blocking stream, without tokio.

use core::time::Duration;
use std::boxed::Box;
use std::net::{TcpStream, ToSocketAddrs};
use std::string::String;
use std::time::Instant;
use std::{fmt, io};

use serialport::SerialPort;

use super::host;
use crate::{Clock, DateTime, LinkError, Relock, SerialSettings, Transport};

/// The shortest wait that every system takes: to a socket, zero means for ever.
const SHORTEST_WAIT: Duration = Duration::from_micros(1);

/// Runs a driver's call to its end on this thread: `meter.current().wait()?`.
///
/// It is for a bus over [`Blocking`]. Threads may share that bus.
pub trait Wait: Future + Sized {
    /// Blocks until the call ends.
    fn wait(self) -> Self::Output {
        pollster::block_on(self)
    }
}

impl<F: Future> Wait for F {}

/// A blocking byte stream whose waits can be limited.
pub trait BlockingStream: io::Read + io::Write + Send {
    /// Makes later reads and writes fail with `TimedOut` or `WouldBlock` after `timeout`.
    fn set_timeout(&mut self, timeout: Duration) -> io::Result<()>;
}

impl BlockingStream for TcpStream {
    fn set_timeout(&mut self, timeout: Duration) -> io::Result<()> {
        self.set_read_timeout(Some(timeout)).and_then(|()| self.set_write_timeout(Some(timeout)))
    }
}

struct Port(Box<dyn SerialPort>);

impl io::Read for Port {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl io::Write for Port {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    /// The deadline already counts the time that the bytes take to leave.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl BlockingStream for Port {
    fn set_timeout(&mut self, timeout: Duration) -> io::Result<()> {
        Ok(self.0.set_timeout(timeout)?)
    }
}

type Connect = Box<dyn FnMut(Duration) -> io::Result<Box<dyn BlockingStream>> + Send>;

enum Source {
    Port(SerialSettings, Option<Port>),
    Connect(Connect, Option<Box<dyn BlockingStream>>),
    Given(Box<dyn BlockingStream>),
}

/// The transport for apps without an async runtime. Its calls block, so finish them with [`Wait`].
pub struct Blocking {
    name: String,
    source: Source,
    clock: SystemClock,
}

/// The system's clock. Sleeping blocks the thread.
#[derive(Debug, Clone, Copy)]
pub struct SystemClock(Instant);

impl SystemClock {
    fn left(&self, deadline: Duration) -> Duration {
        deadline.saturating_sub(self.now()).max(SHORTEST_WAIT)
    }
}

impl Clock for SystemClock {
    fn now(&self) -> Duration {
        self.0.elapsed()
    }

    async fn sleep_until(&self, time: Duration) {
        std::thread::sleep(self.left(time));
    }

    fn local_time(&self) -> Option<DateTime> {
        Some(host::local_time())
    }
}

fn connect(address: &str, timeout: Duration) -> io::Result<TcpStream> {
    let mut result = Err(io::ErrorKind::AddrNotAvailable.into());
    for address in address.to_socket_addrs()? {
        result = result.or_else(|_| TcpStream::connect_timeout(&address, timeout));
    }
    result.and_then(|stream| stream.set_nodelay(true).map(|()| stream))
}

fn open_port(path: &str, settings: SerialSettings) -> serialport::Result<Port> {
    let mut port = host::builder(path, settings).open_native()?;
    #[cfg(unix)]
    host::claim(|exclusive| port.set_exclusive(exclusive))?;
    host::configure(&mut port, settings)?;
    Ok(Port(Box::new(port)))
}

impl Blocking {
    fn new(name: String, source: Source) -> Self {
        Self { name, source, clock: SystemClock(Instant::now()) }
    }

    /// A serial port, such as `/dev/ttyUSB0` or `COM3`.
    pub fn serial(path: impl Into<String>, settings: SerialSettings) -> Self {
        Self::new(path.into(), Source::Port(settings, None))
    }

    /// A TCP connection to `host:port`.
    pub fn tcp(address: impl Into<String>) -> Self {
        let address = address.into();
        Self::connecting(address.clone(), move |timeout| connect(&address, timeout))
    }

    /// A stream that `connect` opens within a timeout, and opens again after a failure. Errors call
    /// it by `name`.
    pub fn connecting<S: BlockingStream + 'static>(
        name: impl Into<String>,
        mut connect: impl FnMut(Duration) -> io::Result<S> + Send + 'static,
    ) -> Self {
        let connect: Connect = Box::new(move |timeout| Ok(Box::new(connect(timeout)?)));
        Self::new(name.into(), Source::Connect(connect, None))
    }

    /// A stream that is already open and cannot be opened again.
    pub fn stream(stream: impl BlockingStream + 'static) -> Self {
        Self::new("the stream".into(), Source::Given(Box::new(stream)))
    }

    fn stream_until(&mut self, deadline: Duration) -> io::Result<&mut dyn BlockingStream> {
        let stream: &mut dyn BlockingStream = match &mut self.source {
            Source::Port(_, Some(port)) => port,
            Source::Connect(_, Some(stream)) | Source::Given(stream) => stream.as_mut(),
            Source::Port(_, None) | Source::Connect(_, None) => {
                return Err(io::ErrorKind::NotConnected.into());
            }
        };
        stream.set_timeout(self.clock.left(deadline))?;
        Ok(stream)
    }
}

impl Transport for Blocking {
    type Clock = SystemClock;

    fn clock(&self) -> SystemClock {
        self.clock
    }

    async fn send(&mut self, bytes: &[u8], deadline: Duration) -> Result<(), LinkError> {
        let sent = self
            .stream_until(deadline)
            .and_then(|stream| stream.write_all(bytes).and_then(|()| stream.flush()));
        sent.map_err(|error| host::io_error(&self.name, &error))
    }

    async fn receive(&mut self, buffer: &mut [u8], deadline: Duration) -> Result<usize, LinkError> {
        use io::ErrorKind::{Interrupted, TimedOut, WouldBlock};
        loop {
            match self.stream_until(deadline).and_then(|stream| stream.read(buffer)) {
                Ok(0) => return Err(LinkError::Closed(self.name.clone())),
                Ok(count) => return Ok(count),
                Err(error) if !matches!(error.kind(), Interrupted | TimedOut | WouldBlock) => {
                    return Err(host::io_error(&self.name, &error));
                }
                Err(_) if self.clock.now() >= deadline => return Ok(0),
                Err(_) => {}
            }
        }
    }

    async fn open(&mut self, deadline: Duration) -> Result<(), LinkError> {
        match &mut self.source {
            Source::Port(settings, slot @ None) => {
                *slot = Some(
                    open_port(&self.name, *settings)
                        .map_err(|error| host::port_error(&self.name, &error))?,
                );
            }
            Source::Connect(connect, slot @ None) => {
                *slot = Some(
                    connect(self.clock.left(deadline))
                        .map_err(|error| host::connect_error(&self.name, &error))?,
                );
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self) {
        match &mut self.source {
            Source::Port(_, port) => *port = None,
            Source::Connect(_, stream) => *stream = None,
            Source::Given(_) => {}
        }
    }

    fn serial(&self) -> Option<SerialSettings> {
        if let Source::Port(settings, _) = self.source { Some(settings) } else { None }
    }

    fn configure(&mut self, settings: SerialSettings) -> Result<(), LinkError> {
        if let Source::Port(present, Some(port)) = &mut self.source {
            host::configure(port.0.as_mut(), settings)
                .map_err(|error| host::port_error(&self.name, &error))?;
            *present = settings;
        }
        Ok(())
    }

    fn is_virtual_port(&self) -> bool {
        matches!(self.source, Source::Port(..)) && host::is_usb_port(&self.name)
    }

    fn relock(relock: Relock<Self>) {
        relock.run().wait();
    }
}

impl fmt::Debug for Blocking {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Blocking").field(&self.name).finish()
    }
}
