//! Frames from manuals and captures that no shipped driver sends as they stand.

use meterc_runtime::codec::Order::Cdab;
use meterc_runtime::profile::{Fetch, Plan};
use meterc_runtime::{Framing, Meter, Records, Wait};
use meterc_tests::Script;

use crate::gauge::{device, gauge, options};

/// Captured from a Piterflow RS by the Moisha/GMIO project.
#[test]
fn an_ascii_read_at_address_zero_is_answered_by_address_one() {
    let script = Script::new();
    script.frame(
        ":00040064001286",
        ":01042400000000001100001ED043FE1FE340524180691009833FF615E90000C5AA438F000A0000BF",
    );
    let mut data = [0; 36];
    let plan = Plan { name: "capture", fetches: &const { [Fetch::new(4, 100, 18)] } };
    gauge(&script.bus(Framing::Ascii), 0).read(&plan, &mut data).wait().unwrap();
    assert_eq!(
        format!("{:.6} {:.6}", Cdab.f64(&data, 8), Cdab.f64(&data, 16)),
        "72.498246 1.377323"
    );
    assert_eq!(Cdab.u32(&data, 24), 5609);
}

/// The Piterflow manual's example, for address 27: write 2 registers at 8550, read 2 at 28.
#[test]
fn the_numbered_exchange_matches_the_manuals_example() {
    let device = device(
        "
format: 1
name: example
link: { functions: [3, 16, 0x48], numbered_exchange: { function: 0x48, max_registers: 204 } }
types:
  entry: { record: { time: time_t } }
groups:
  main:
    fields:
      cursor: { at: 8550, type: u32, write: free, internal: true }
archives:
  log:
    record: entry
    rows: { newest_first: true }
    seek: [{ write: { cursor: $index } }]
    window: { at: 28 }
",
    );
    let script = Script::new();
    script.rtu("1B 48 001C 0002 2166 0002 0004 0001 0000 0000", "1B 48 0004 0001 0000 0000");
    let meter = Meter::new(&script.bus(Framing::Rtu), 27, device.profile(), options());
    let archive = device.archive(device.archive_ids().next().unwrap());
    let records = Records::new(&meter, archive, |record| Ok(record.to_vec())).try_collect().wait();
    assert_eq!(records, Ok(Vec::new()));
    script.finish();
}
