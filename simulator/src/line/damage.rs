//! What faults make of a reply's bytes.

use std::time::Duration;

use fastrand::Rng;
use meterc_runtime::Framing;

use super::Fault;
use super::framing::{Frame, spell};

/// Bytes that follow a pause.
pub(super) type Piece = (Duration, Vec<u8>);

pub(super) fn noise(random: &mut Rng, count: usize) -> Vec<u8> {
    (0..count).map(|_| random.u8(..)).collect()
}

/// A reply as it arrives. `stranger` is an address that no meter on the line has.
pub(super) fn damage(
    reply: &Frame,
    framing: Framing,
    faults: &[Fault],
    stranger: impl Fn() -> Option<u8>,
    random: &mut Rng,
) -> Vec<Piece> {
    let mut content = reply.content(framing);
    if faults.contains(&Fault::Corrupt) {
        // TCP delivers data whole or not at all, so only a gateway's own header can be wrong.
        let at = match framing {
            Framing::Mbap => random.usize(2..4),
            _ => random.usize((content.len() / 2).max(3)..content.len()),
        };
        content[at] ^= 1 << random.u8(..8);
    }
    let mut bytes = spell(framing, content);
    if faults.contains(&Fault::Truncate) {
        bytes.truncate(random.usize((bytes.len() / 2).max(3)..bytes.len()));
    }
    let mut pieces = vec![(Duration::ZERO, bytes)];
    if let Some(Fault::Split(pause)) = faults.iter().find(|it| matches!(it, Fault::Split(_))) {
        for _ in 0..random.usize(1..=3) {
            let Some((_, last)) = pieces.last_mut().filter(|(_, last)| last.len() > 1) else {
                break;
            };
            let rest = last.split_off(random.usize(1..last.len()));
            pieces.push((*pause, rest));
        }
    }
    for fault in faults {
        match *fault {
            Fault::StrayBefore(count) => {
                pieces.insert(0, (Duration::ZERO, noise(random, count.into())))
            }
            Fault::StrayAfter(count) => pieces.push((Duration::ZERO, noise(random, count.into()))),
            Fault::OtherUnit => {
                let Some(unit) = stranger() else { continue };
                pieces.insert(0, (Duration::ZERO, lookalike(reply, unit).wrap(framing)));
            }
            _ => {}
        }
    }
    pieces
}

/// The same reply from another unit, with every bit of its data inverted.
fn lookalike(reply: &Frame, unit: u8) -> Frame {
    let header = match reply.function {
        1..=4 | 23 => 1,
        _ => 4,
    };
    let mut body = reply.body.clone();
    body.iter_mut().skip(header).for_each(|byte| *byte = !*byte);
    Frame { unit, body, ..*reply }
}
