//! The Piterflow's journal, which is sought by index, oldest first.

use meterc_runtime::Records;
use meterc_runtime::codec::Order::Cdab;
use proptest::prelude::*;

use super::by_time::{Gateway, PITERFLOW, date_time, serve};
use super::history::{
    Entry, Ring, archive, assert_complete, bounds, connect, download, hour, with_holes,
};
use crate::arbitrary_bytes::{paused, seeded};

fn memory(entries: &[Entry], address: u16, cursor: &[u8]) -> Vec<u8> {
    let mut memory = match address {
        10040 => {
            [&[0, 0, 0, 4, 0, 0, 0, 0][..], &(entries.len() as u32).to_le_bytes(), &[0, 0, 44, 0]]
                .concat()
        }
        12000 => {
            let slot = |entry: &Entry| {
                [
                    &[5, 0][..],
                    &entry.id.to_le_bytes(),
                    &[0; 10],
                    &date_time(hour(entry.hour)),
                    &[0; 42],
                ]
                .concat()
            };
            entries
                .iter()
                .skip(usize::from(u16::from_le_bytes([cursor[0], cursor[1]])))
                .take(7)
                .flat_map(slot)
                .collect()
        }
        _ => Vec::new(),
    };
    memory.resize(448, 0);
    memory
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_download_returns_exactly_the_entries_in_its_bounds(
        entries in with_holes(),
        gateway in prop::sample::select(&[Gateway::Passes, Gateway::Refuses][..]),
        bounds in bounds(),
        full in any::<bool>(),
        appends_after in prop::collection::vec(6..40usize, 0..5),
    ) {
        // A ring that has lost even the newest record is as good as erased.
        let full = full && entries.len() > appends_after.len();
        paused().block_on(async {
            let mut cursor = Vec::new();
            let ring = Ring { full, appends_after, ..Ring::new(entries.clone()) };
            let (meter, ring) = connect(&PITERFLOW, ring, move |entries, request| {
                serve(request, gateway, &mut cursor, |cursor| cursor[6..] == [5, 0], |address, cursor| memory(entries, address, cursor))
            });
            let records = Records::new(&meter, archive(&PITERFLOW, "journal"), |record| Ok(Cdab.u32(record, 2)));
            let (ids, _) = download(bounds.apply(records)).await;
            assert_complete(&ids, bounds, &entries, &ring.lock().unwrap());
        });
    }
}
