//! A flag that clears when it is read is returned, or its loss is reported.

use meterc_runtime::codec::Invalid;
use meterc_runtime::profile::{Fetch, Plan};
use meterc_runtime::{Framing, ValueError, Wait};
use meterc_tests::Script;

use crate::gauge::impatient;

static EVENTS: Plan = Plan::new("events", &[Fetch::new(3, 8, 3).clearing()]);

#[test]
fn a_reply_that_cannot_be_decoded_is_reported_by_the_next_read_only() {
    let script = Script::new();
    for _ in 0..3 {
        script.rtu("01 03 0008 0003", "01 03 06 0000 0000 0001");
    }
    let meter = impatient(&script.bus(Framing::Rtu), 1);
    let undecodable =
        |_: &[u8; 6], _| Err::<(), _>(Invalid { field: "date", cause: ValueError::NotFinite });
    meter.take(&EVENTS, undecodable).wait().unwrap_err();
    let lost = || meter.take(&EVENTS, |_: &[u8; 6], lost| Ok(lost)).wait();
    assert_eq!([lost(), lost()], [Ok(true), Ok(false)]);
}
