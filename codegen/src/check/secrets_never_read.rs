//! A password is never read, not even as part of a block.

use super::Findings;
use crate::diagnostic::Diagnostic;
use crate::ir::Device;

pub(super) fn check(device: &Device, findings: &Findings) {
    let mut sizes = vec![0; device.groups.len()];
    device.fields.iter().for_each(|field| sizes[field.group.0] += 1);
    for field in device.fields.iter().filter(|field| field.secret) {
        let group = &device[field.group];
        if group.block.is_some() && sizes[field.group.0] > 1 {
            findings.add(
                Diagnostic::error(format!("the secret `{}` is in a `whole` group", field.path))
                    .at_key(&field.item.about.origin, "must never be read or traced")
                    .at_key(&group.about.origin.key("whole"), "reads and writes it with the others")
                    .help("make the block one secret field of a `record` type"),
            );
        }
    }
}
