//! Modbus RTU.

use alloc::vec::Vec;

use super::pdu::{Length, reply_length};
use super::{Header, Start};
use crate::codec::CRC_16;

pub(super) fn wrap(header: Header, pdu: &[u8], frame: &mut Vec<u8>) {
    frame.push(header.unit);
    frame.extend_from_slice(pdu);
    let crc = CRC_16.checksum(frame);
    frame.extend_from_slice(&crc.to_le_bytes());
}

pub(super) fn start(bytes: &[u8], numbered: &[u8], pdu: &mut Vec<u8>) -> Start {
    let Some((&unit, rest)) = bytes.split_first() else { return Start::Unknown };
    let header = Header { unit, transaction: 0 };
    // A frame followed by its own CRC sums to zero.
    let sound = |length: usize| bytes.get(..length + 3).map(|frame| CRC_16.checksum(frame) == 0);
    let length = match reply_length(rest, numbered) {
        Length::Impossible => return Start::Noise,
        Length::Unknown => return Start::Unknown,
        Length::Either(short, _) if sound(short) == Some(true) => short,
        Length::Either(_, length) | Length::Exactly(length) => length,
    };
    pdu.extend_from_slice(&rest[..length.min(rest.len())]);
    match sound(length) {
        None => Start::Partial(header),
        Some(false) => Start::Damaged(header),
        Some(true) => Start::Frame(header, length + 3),
    }
}
