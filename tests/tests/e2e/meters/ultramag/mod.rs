//! Addresses count bytes, and quantities count registers.

mod archives;
mod reads;
mod writes;

use meterc_tests::Script;
use ultramag::{Framing, Ultramag};

fn meter() -> (Script, Ultramag<Script>) {
    let line = Script::serial(Ultramag::SERIAL);
    let meter = Ultramag::new(&line.bus(Framing::Rtu), 1);
    (line, meter)
}
