//! IEEE 754 numbers.

use alloc::string::ToString;

use super::{Int, Order};
use crate::ValueError;

/// The width of a floating-point number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    /// 16 bits.
    Half,
    /// 32 bits.
    Single,
    /// 64 bits.
    Double,
}

/// Where a floating-point number lies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Float {
    /// The order of its bytes.
    pub order: Order,
    /// The offset of its first byte.
    pub offset: usize,
    /// Its width.
    pub precision: Precision,
}

const HALF_SIGN: u16 = 0x8000;
const HALF_INFINITY: u16 = 0x7C00;

fn from_half(bits: u16) -> f32 {
    // An f32 with the same exponent and fraction bits is too small by 2^112, subnormals included.
    let widened = u32::from(bits & !HALF_SIGN) << 13;
    let magnitude = if bits & HALF_INFINITY == HALF_INFINITY {
        f32::from_bits(widened | f32::INFINITY.to_bits())
    } else {
        f32::from_bits(widened) * f32::from_bits((127 + 112) << 23)
    };
    if bits & HALF_SIGN == 0 { magnitude } else { -magnitude }
}

/// Only a value that 16 bits hold exactly: rounding to three digits would change a setting.
fn to_half(value: f32) -> Option<u16> {
    let narrowed = (value.abs() * f32::from_bits((127 - 112) << 23)).to_bits() >> 13;
    let bits = u16::try_from(narrowed).ok()? | if value < 0.0 { HALF_SIGN } else { 0 };
    (from_half(bits) == value).then_some(bits)
}

impl Order {
    /// Reads the half-precision number at `offset`.
    pub fn f16(self, data: &[u8], offset: usize) -> f32 {
        from_half(self.u16(data, offset))
    }
}

impl Float {
    /// A number at `offset`.
    pub const fn new(order: Order, offset: usize, precision: Precision) -> Self {
        Self { order, offset, precision }
    }

    /// The same number, `by` bytes further on.
    pub const fn shifted(self, by: usize) -> Self {
        Self { offset: self.offset + by, ..self }
    }

    /// Its bits, as an integer.
    pub const fn as_int(self) -> Int {
        let size = match self.precision {
            Precision::Half => 2,
            Precision::Single => 4,
            Precision::Double => 8,
        };
        Int::new(self.order, self.offset, size)
    }

    /// Reads the number, widened without loss.
    pub fn get(self, data: &[u8]) -> f64 {
        match self.precision {
            Precision::Half => self.order.f16(data, self.offset).into(),
            Precision::Single => self.order.f32(data, self.offset).into(),
            Precision::Double => self.order.f64(data, self.offset),
        }
    }

    /// Writes a finite number. An `f32` takes the nearest value that it has.
    pub fn put(self, data: &mut [u8], value: impl Into<f64>) -> Result<(), ValueError> {
        let value: f64 = value.into();
        let single = value as f32;
        let fits = single.is_finite() && (single != 0.0 || value == 0.0);
        let raw = match self.precision {
            _ if !value.is_finite() => return Err(ValueError::NotFinite),
            Precision::Half => to_half(single).filter(|_| fits).map(u64::from),
            Precision::Single => fits.then(|| single.to_bits().into()),
            Precision::Double => Some(value.to_bits()),
        };
        // A widened `f32` is quoted as it was given, not with the digits that widening shows.
        let shown =
            || if f64::from(single) == value { single.to_string() } else { value.to_string() };
        let raw = raw.ok_or_else(|| ValueError::Unrepresentable { value: shown() })?;
        self.as_int().put_raw(data, raw);
        Ok(())
    }
}
