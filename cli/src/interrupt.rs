//! Ctrl-C and SIGTERM as events, for commands that have something to finish first.

use tokio::sync::mpsc;

use crate::failure::Failure;

/// From its creation on, neither signal ends the process.
pub(crate) struct Interrupt {
    signals: mpsc::UnboundedReceiver<()>,
    happened: bool,
}

impl Interrupt {
    pub(crate) fn listen() -> Result<Self, Failure> {
        let (sender, signals) = mpsc::unbounded_channel();
        #[cfg(unix)]
        let sources = {
            use tokio::signal::unix::{SignalKind, signal};
            [SignalKind::interrupt(), SignalKind::terminate()].map(signal)
        };
        #[cfg(windows)]
        let sources = [tokio::signal::windows::ctrl_c()];
        for source in sources {
            let mut source =
                source.map_err(|error| Failure::new(format!("cannot catch Ctrl-C: {error}")))?;
            let sender = sender.clone();
            tokio::spawn(async move {
                while source.recv().await.is_some() && sender.send(()).is_ok() {}
            });
        }
        Ok(Self { signals, happened: false })
    }

    /// Runs `work`, but drops it and gives none at the next signal.
    pub(crate) async fn or<T>(&mut self, work: impl Future<Output = T>) -> Option<T> {
        tokio::select! {
            biased;
            Some(()) = self.signals.recv() => {
                self.happened = true;
                None
            }
            result = work => Some(result),
        }
    }

    /// Whether any signal has ended a call of [`Interrupt::or`].
    pub(crate) fn happened(&self) -> bool {
        self.happened
    }
}
