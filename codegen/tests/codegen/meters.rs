//! Small devices for the tests of lowering, planning and values.

use meterc_codegen::Device;
use meterc_codegen::ir::FieldId;

use crate::samples::with_fields;

/// A device with some top-level keys and one group.
#[track_caller]
pub(crate) fn meter(top: &str, fields: &str) -> Device {
    Device::from_yaml(&with_fields(top, fields)).unwrap()
}

#[track_caller]
pub(crate) fn field(device: &Device, path: &str) -> FieldId {
    device.field_ids().find(|id| device[*id].path == path).expect(path)
}

pub(crate) fn bytes(hex: &str) -> Vec<u8> {
    let digits = hex.replace(' ', "");
    (0..digits.len())
        .step_by(2)
        .map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap())
        .collect()
}
