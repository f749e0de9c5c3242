//! Modbus ASCII.

use alloc::vec::Vec;

use super::{Header, MAX_PDU, Start};

fn sum(unit: u8, bytes: &[u8]) -> u8 {
    bytes.iter().fold(unit, |sum, byte| sum.wrapping_add(*byte))
}

pub(super) fn wrap(header: Header, pdu: &[u8], frame: &mut Vec<u8>) {
    let lrc = sum(header.unit, pdu).wrapping_neg();
    let digit = |value: u8| b"0123456789ABCDEF"[usize::from(value)];
    frame.push(b':');
    for byte in [header.unit].iter().chain(pdu).chain(&[lrc]) {
        frame.extend_from_slice(&[digit(byte >> 4), digit(byte & 0xF)]);
    }
    frame.extend_from_slice(b"\r\n");
}

pub(super) fn start(bytes: &[u8], pdu: &mut Vec<u8>) -> Start {
    let Some(text) = bytes.strip_prefix(b":") else { return Start::Noise };
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let mut values =
        text.chunks_exact(2).map_while(|pair| Some((digit(pair[0])? * 16 + digit(pair[1])?) as u8));
    let Some(unit) = values.next() else {
        return if text.len() < 2 { Start::Unknown } else { Start::Noise };
    };
    let header = Header { unit, transaction: 0 };
    pdu.extend(values.take(MAX_PDU + 1));
    let end = (pdu.len() + 1) * 2;
    match text[end..] {
        [] | [_] if pdu.len() < 3 => Start::Unknown,
        [] | [_] => Start::Partial(header),
        [b'\r', b'\n', ..] if pdu.len() > 1 && sum(unit, pdu) == 0 => {
            pdu.pop();
            Start::Frame(header, end + 3)
        }
        _ => Start::Damaged(header),
    }
}
