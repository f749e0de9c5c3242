//! Serving from a thread of its own, so that a blocking client or a busy runtime cannot stall it.

use std::io;
use std::net::{SocketAddr, ToSocketAddrs};
use std::thread::JoinHandle;
use std::time::Duration;

use meterc_runtime::Framing;
use tokio::net::TcpListener;
use tokio::sync::oneshot;

use super::Simulator;
use super::traffic::Client;

/// The wait after a failure to accept, such as for want of file descriptors.
const ACCEPT_PAUSE: Duration = Duration::from_millis(100);

/// A thread that serves until this is dropped.
#[derive(Debug)]
pub(super) struct Server(Option<(oneshot::Sender<()>, JoinHandle<()>)>);

impl Server {
    /// `prepare` runs within the thread's runtime, and its error is returned.
    pub(super) fn start<F: Future<Output = ()>>(
        prepare: impl FnOnce() -> io::Result<F> + Send + 'static,
    ) -> io::Result<Self> {
        let (stop, stopped) = oneshot::channel();
        let (report, started) = std::sync::mpsc::channel::<io::Result<()>>();
        let run = move || {
            let serve = || {
                let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
                runtime.block_on(async {
                    let serving = prepare()?;
                    report.send(Ok(())).ok();
                    tokio::select! { _ = stopped => {}, () = serving => {} }
                    Ok(())
                })
            };
            report.send(serve()).ok();
        };
        let thread = std::thread::Builder::new().name("meterc-simulator".into()).spawn(run)?;
        started.recv().map_err(io::Error::other)??;
        Ok(Self(Some((stop, thread))))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            thread.join().ok();
        }
    }
}

/// A TCP port that serves a line. Dropping it closes the port and its connections.
#[derive(Debug)]
#[must_use = "the port closes when this is dropped"]
pub struct Listener {
    address: SocketAddr,
    _server: Server,
}

impl Listener {
    pub(super) fn bind(simulator: Simulator, address: impl ToSocketAddrs) -> io::Result<Self> {
        let listener = std::net::TcpListener::bind(address)?;
        listener.set_nonblocking(true)?;
        let address = listener.local_addr()?;
        let server = Server::start(|| Ok(accept(TcpListener::from_std(listener)?, simulator)))?;
        Ok(Self { address, _server: server })
    }

    /// Where it listens.
    pub fn address(&self) -> SocketAddr {
        self.address
    }
}

async fn accept(listener: TcpListener, simulator: Simulator) {
    let framing = simulator.framing_or(Framing::Mbap);
    loop {
        match listener.accept().await {
            Ok(_) if simulator.line().faults.is_down() => {}
            Ok((stream, _)) => {
                let simulator = simulator.clone();
                tokio::spawn(async move {
                    stream.set_nodelay(true)?;
                    simulator.serve(stream, framing, Client::default).await
                });
            }
            Err(_) => tokio::time::sleep(ACCEPT_PAUSE).await,
        }
    }
}
