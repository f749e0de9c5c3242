//! Time on the wire.

use meterc_simulator::{Fault, Meter, Simulator};

use crate::bench::{Client, Probe, bytes, device, ms};
use crate::frames::{ALARMS, alarmed};

#[tokio::test(start_paused = true)]
async fn a_request_and_its_reply_take_their_time() {
    // At 2000 baud, 8N1, a byte takes 5 ms. The request has 8, and the reply 13.
    let mut probe = Probe::new(&alarmed().1.baud(2000).response_time(ms(7))).await;
    probe.send(&bytes(ALARMS)).await;
    let times: Vec<_> = probe.listen(ms(200)).await.into_iter().map(|(time, _)| time).collect();
    assert_eq!(times, (1..=13).map(|byte| 40 + 7 + byte * 5).collect::<Vec<_>>());
}

#[tokio::test(start_paused = true)]
async fn the_rounding_of_timers_does_not_add_up() {
    // 8 and 215 bytes of 10 bits take 19.4 ms at 115200 baud.
    let mut probe = Probe::new(&alarmed().1.baud(115_200)).await;
    probe.send(&bytes("01 04 00 01 00 69 61 E4")).await;
    let pieces = probe.listen(ms(200)).await;
    assert_eq!((pieces.len(), pieces[pieces.len() - 1].0), (5, 20));
}

#[tokio::test(start_paused = true)]
async fn overlapping_transmissions_are_collisions() {
    let simulator = alarmed().1.paced();
    let mut probe = Probe::new(&simulator).await;
    probe.frame(ALARMS).await;
    probe.send(&bytes(ALARMS)).await;
    probe.listen(ms(60)).await;
    assert_eq!(simulator.collisions(), 0);
    simulator.inject(Fault::LoseRequest, 1);
    probe.frame(ALARMS).await;
    assert_eq!(simulator.collisions(), 1);
}

#[tokio::test(start_paused = true)]
async fn tasks_that_share_a_bus_cause_no_collision_and_keep_each_pause() {
    let device = device("izm-flow");
    let meters = [1, 2, 3].map(|address| Meter::new(device.clone(), address));
    let simulator = Simulator::new(meters.clone()).paced();
    let bus = simulator.bus();
    let poll = async |address| {
        let client = Client::new(&device, &bus, address);
        for _ in 0..5 {
            assert_eq!(client.read("flow").await, "12.34");
        }
    };
    tokio::join!(poll(1), poll(2), poll(3));
    assert_eq!((simulator.collisions(), meters.map(|meter| meter.ignored_requests())), (0, [0; 3]));
}
