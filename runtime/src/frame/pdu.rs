//! Requests and replies without their framing.

use alloc::vec::Vec;

use super::MAX_PDU;
use crate::Request;
use crate::profile::{Exchange, Read};

const EXCEPTION: u8 = 0x80;

/// A request.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Pdu<'a> {
    Read(Read),
    /// The data is an image, so a coil takes two bytes of it.
    Write {
        function: u8,
        address: u16,
        data: &'a [u8],
    },
    Exchange {
        exchange: Exchange,
        address: u16,
        data: &'a [u8],
        read: Read,
    },
}

/// All that a reply shows of the request that it answers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Shape {
    pub function: u8,
    /// The bytes after the function: a byte count, a byte count with a request number, or what an
    /// acknowledgement repeats. Zeros fill the rest.
    detail: [u8; 4],
    detail_size: usize,
    /// The size of the whole PDU.
    pub size: usize,
}

/// A reply.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reply {
    Data(Shape),
    /// Only a numbered exchange repeats its number, and not when a gateway answers for the meter.
    Exception {
        function: u8,
        code: u8,
        number: Option<u16>,
    },
}

pub(super) enum Length {
    Impossible,
    Unknown,
    Exactly(usize),
    Either(usize, usize),
}

/// The length of the reply that begins with `pdu`.
pub(super) fn reply_length(pdu: &[u8], numbered: &[u8]) -> Length {
    match *pdu {
        [] | [1..=4 | 23] => Length::Unknown,
        [1..=4 | 23, count, ..] => Length::Exactly(2 + usize::from(count)),
        [5 | 6 | 15 | 16, ..] => Length::Exactly(5),
        [function @ EXCEPTION..=u8::MAX, ..] if numbered.contains(&(function - EXCEPTION)) => {
            Length::Either(2, 5)
        }
        [0x81..=0x86 | 0x8F | 0x90 | 0x97, ..] => Length::Exactly(2),
        [function, ..] if !numbered.contains(&function) => Length::Impossible,
        [_, high, low, ..] => match 5 + usize::from(u16::from_be_bytes([high, low])) {
            length @ ..=MAX_PDU => Length::Exactly(length),
            _ => Length::Impossible,
        },
        _ => Length::Unknown,
    }
}

fn words<const N: usize>(pdu: &mut Vec<u8>, words: [u16; N]) {
    pdu.extend(words.into_iter().flat_map(u16::to_be_bytes));
}

fn pair(first: u16, second: u16) -> [u8; 4] {
    (u32::from(first) << 16 | u32::from(second)).to_be_bytes()
}

fn is_on(coil: &[u8]) -> bool {
    coil != [0, 0]
}

impl Pdu<'_> {
    /// What an error says of the request.
    pub(crate) fn summary(&self) -> Request {
        match *self {
            Self::Read(Read { function, address, count }) => Request { function, address, count },
            Self::Write { function, address, data } => {
                Request { function, address, count: (data.len() / 2) as u16 }
            }
            Self::Exchange { exchange, read: Read { address, count, .. }, .. } => {
                let function =
                    if let Exchange::Numbered { function, .. } = exchange { function } else { 23 };
                Request { function, address, count }
            }
        }
    }

    pub(crate) fn is_numbered(&self) -> bool {
        matches!(self, Self::Exchange { exchange: Exchange::Numbered { .. }, .. })
    }

    /// Whether the reply is the request, byte for byte, and so looks like an echo of it.
    pub(crate) fn is_mirrored(&self) -> bool {
        matches!(self, Self::Write { function: 5 | 6, .. })
    }

    /// What follows the address in a write and in its acknowledgement.
    fn acknowledged(function: u8, data: &[u8]) -> u16 {
        match function {
            5 if is_on(data) => 0xFF00,
            5 | 6 => u16::from_be_bytes([data[0], data[1]]),
            _ => (data.len() / 2) as u16,
        }
    }

    /// Replaces the contents of `pdu`.
    pub(crate) fn encode(&self, number: u16, pdu: &mut Vec<u8>) {
        pdu.clear();
        pdu.push(self.summary().function);
        match *self {
            Self::Read(read) => words(pdu, [read.address, read.count]),
            Self::Write { function, address, data } => {
                words(pdu, [address, Self::acknowledged(function, data)]);
                if function == 15 {
                    pdu.push(data.len().div_ceil(16) as u8);
                    let pack = |coils: &[u8]| {
                        coils
                            .chunks(2)
                            .rev()
                            .fold(0, |byte, coil| byte << 1 | u8::from(is_on(coil)))
                    };
                    pdu.extend(data.chunks(16).map(pack));
                } else if function == 16 {
                    pdu.push(data.len() as u8);
                    pdu.extend_from_slice(data);
                }
            }
            Self::Exchange { address, data, read, .. } => {
                words(pdu, [read.address, read.count, address, (data.len() / 2) as u16]);
                if self.is_numbered() {
                    words(pdu, [data.len() as u16, number]);
                } else {
                    pdu.push(data.len() as u8);
                }
                pdu.extend_from_slice(data);
            }
        }
    }

    /// The shape of its reply.
    pub(crate) fn shape(&self, number: u16) -> Shape {
        let Request { function, count, .. } = self.summary();
        match *self {
            Self::Write { address, data, .. } => {
                Shape::long(function, pair(address, Self::acknowledged(function, data)), 0)
            }
            _ if self.is_numbered() => {
                Shape::long(function, pair(count * 2, number), usize::from(count) * 2)
            }
            _ if function <= 2 => Shape::counted(function, count.div_ceil(8) as u8),
            _ => Shape::counted(function, (count * 2) as u8),
        }
    }
}

impl Shape {
    fn counted(function: u8, bytes: u8) -> Self {
        Self { function, detail: [bytes, 0, 0, 0], detail_size: 1, size: 2 + usize::from(bytes) }
    }

    fn long(function: u8, detail: [u8; 4], data: usize) -> Self {
        Self { function, detail, detail_size: 4, size: 5 + data }
    }

    /// The request number, where the function is a numbered exchange.
    pub(crate) fn number(&self) -> u16 {
        u16::from_be_bytes([self.detail[2], self.detail[3]])
    }

    /// Whether `pdu` could be the beginning of a reply of this shape, or of an exception to it.
    pub(crate) fn begins(&self, pdu: &[u8]) -> bool {
        let Some((&function, rest)) = pdu.split_first() else { return false };
        function == self.function | EXCEPTION
            || function == self.function
                && rest.iter().zip(&self.detail[..self.detail_size]).all(|(a, b)| a == b)
    }

    /// Fills an image from a reply of this shape.
    pub(crate) fn unpack(&self, pdu: &[u8], image: &mut [u8]) {
        let data = &pdu[1 + self.detail_size..];
        if self.function <= 2 {
            for (index, coil) in image.chunks_mut(2).enumerate() {
                coil.copy_from_slice(&[0, data[index / 8] >> (index % 8) & 1]);
            }
        } else {
            image.copy_from_slice(data);
        }
    }
}

impl Reply {
    /// None where the PDU's length is not what its own header says.
    pub(crate) fn parse(pdu: &[u8], numbered: &[u8]) -> Option<Self> {
        match reply_length(pdu, numbered) {
            Length::Exactly(length) if pdu.len() == length => {}
            Length::Either(short, long) if pdu.len() == short || pdu.len() == long => {}
            _ => return None,
        }
        Some(match *pdu {
            [function @ EXCEPTION..=u8::MAX, code] => {
                Self::Exception { function: function - EXCEPTION, code, number: None }
            }
            [function @ EXCEPTION..=u8::MAX, read, write, high, low] => Self::Exception {
                function: function - EXCEPTION,
                code: if write == 0 { read } else { write },
                number: Some(u16::from_be_bytes([high, low])),
            },
            [function @ (1..=4 | 23), bytes, ..] => Self::Data(Shape::counted(function, bytes)),
            [function, a, b, c, d, ref data @ ..] => {
                Self::Data(Shape::long(function, [a, b, c, d], data.len()))
            }
            _ => return None,
        })
    }
}
