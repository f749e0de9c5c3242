//! Gaining an access level and giving it up, for `write` and `run`.

use std::env::{self, VarError};
use std::path::PathBuf;

use meterc_codegen::ir::LevelId;
use meterc_runtime::{ErrorKind, Meter, Session, Tokio};

use crate::failure::Failure;
use crate::interrupt::Interrupt;
use crate::secret;

const LEFT_UNLOCKED: &str = "the meter may be left unlocked";

/// Where the meter's password comes from.
#[derive(Debug, clap::Args)]
pub(crate) struct PasswordSource {
    /// A file that holds the meter's password [default: METERC_PASSWORD, or else a prompt]
    #[arg(long, value_name = "FILE")]
    password_file: Option<PathBuf>,
}

/// What it takes to unlock a meter, and to be sure of locking it again.
pub(crate) struct Access {
    pub password: Option<String>,
    pub interrupt: Interrupt,
}

impl Access {
    /// `known` serves where the user gives no password.
    pub(crate) fn new(source: &PasswordSource, known: Option<String>) -> Result<Self, Failure> {
        let password = match (&source.password_file, env::var("METERC_PASSWORD")) {
            (Some(path), _) => Some(secret::from_file(path)?),
            (None, Err(VarError::NotUnicode(_))) => {
                return Err(Failure::misuse("METERC_PASSWORD is not UTF-8"));
            }
            (None, variable) => variable.ok().or(known),
        };
        Ok(Self { password, interrupt: Interrupt::listen()? })
    }

    /// Asks for a password only if the meter turns out to want one and none was given.
    pub(crate) async fn unlock(
        &mut self,
        meter: &Meter<Tokio>,
        level: LevelId,
    ) -> Result<Session<Tokio>, Failure> {
        loop {
            let unlocked = self.interrupt.finish(meter.unlock(level.0, self.password.as_deref()));
            let error = match unlocked.await.ok_or_else(|| Failure::new(LEFT_UNLOCKED))? {
                Err(error) if *error.kind() == ErrorKind::PasswordNeeded => error,
                result => return Ok(result?),
            };
            if self.interrupt.happened() {
                return Err(Failure::interrupted());
            }
            if !secret::can_prompt() {
                return Err(Failure::new(format!(
                    "{error}, and there is no terminal to ask on; set METERC_PASSWORD or give --password-file"
                )));
            }
            let label = format!("Password of {} at address {}: ", error.model(), error.address());
            self.password = Some(secret::prompt(label, &mut self.interrupt).await?);
        }
    }

    pub(crate) async fn lock(&mut self, session: Option<Session<Tokio>>) -> Result<(), Failure> {
        let Some(session) = session else { return Ok(()) };
        match self.interrupt.finish(session.lock()).await {
            Some(locked) => {
                locked.map_err(|error| Failure::new(format!("{LEFT_UNLOCKED}: {error}")))
            }
            None => Err(Failure::new(LEFT_UNLOCKED)),
        }
    }
}
