//! Many calls to several meters under random faults, on values that reveal what they answer.

use std::sync::{Arc, LazyLock, Mutex};
use std::time::Duration;

use fastrand::Rng;
use meterc_runtime::profile::{Fetch, Link, Plan, Profile, Setting};
use meterc_runtime::{Framing, Meter, Options};

use crate::gauge::{DEVICE, PROFILE, TIMEOUT, ms, options, setting};
use crate::wire::{self, Piece, Request, Wire};

const METERS: u8 = 4;

/// Few shapes, so that most late replies could pass for the next request's.
static FETCHES: [Fetch; 6] = [
    Fetch::new(3, 1, 2),
    Fetch::new(3, 3, 2),
    Fetch::new(3, 5, 2),
    Fetch::new(3, 0, 1),
    Fetch::new(3, 20, 1),
    Fetch::new(3, 0, 7),
];

/// A register tells its meter, its address and the call that it was read for.
fn value(unit: u8, address: u16, call: u16) -> u16 {
    u16::from(unit) << 13 | address << 8 | call & 0xFF
}

/// The chance of each fault for one request.
#[derive(Debug, Clone, Copy, Default)]
struct Mix {
    delay: f32,
    loss: f32,
    corruption: f32,
    splitting: f32,
    echo: f32,
    cancellation: f32,
}

#[derive(Default, Clone, Copy)]
struct MeterState {
    call: u16,
    limit: u16,
    /// When its last reply is through. It answers in order.
    done_at: Duration,
}

struct Field {
    rng: Rng,
    framing: Framing,
    mix: Mix,
    meters: [MeterState; METERS as usize + 1],
    /// The times during which a frame is on the line. Frames take turns.
    taken: Vec<(Duration, Duration)>,
    requests: usize,
}

impl Field {
    fn happens(&mut self, chance: f32) -> bool {
        self.rng.f32() < chance
    }

    fn answer(&mut self, request: &Request<'_>) -> Vec<Piece> {
        self.requests += 1;
        self.taken.retain(|(_, end)| *end >= request.at);
        let (mix, unit) = (self.mix, usize::from(request.unit));
        let mut pieces = Vec::new();
        if self.happens(mix.echo) {
            pieces.push((self.reserve(request.at, Duration::ZERO), request.frame.to_vec()));
        }
        if self.happens(mix.loss / 2.0) {
            return pieces;
        }
        let mut reply = if request.pdu[0] == 16 {
            self.meters[unit].limit = request.word(6);
            request.reply(&request.pdu[..5])
        } else {
            request.registers(|address| value(request.unit, address, self.meters[unit].call))
        };
        if self.happens(mix.loss / 2.0) {
            return pieces;
        }
        // TCP has a checksum of its own, and Modbus TCP none.
        if self.framing != Framing::Mbap && self.happens(mix.corruption) {
            let at = self.rng.usize(1..reply.len());
            match self.rng.u8(..3) {
                0 => reply.truncate(at),
                1 => reply[at - 1] ^= 1 << self.rng.u8(..8),
                _ => reply = (0..at).map(|_| self.rng.u8(..)).chain(reply).collect(),
            }
        }
        let delay =
            if self.happens(mix.delay) { TIMEOUT.mul_f32(self.rng.f32() * 10.0) } else { ms(2) };
        let pause =
            if self.happens(mix.splitting) { ms(self.rng.u64(1..60)) } else { Duration::ZERO };
        let start = self.reserve((request.at + delay).max(self.meters[unit].done_at), pause);
        self.meters[unit].done_at = start + pause;
        let tail = reply.split_off(self.rng.usize(1..=reply.len()));
        pieces.extend(
            [(start, reply), (start + pause, tail)]
                .into_iter()
                .filter(|(_, bytes)| !bytes.is_empty()),
        );
        pieces
    }

    fn reserve(&mut self, mut start: Duration, length: Duration) -> Duration {
        while let Some((_, end)) =
            self.taken.iter().find(|(from, to)| start <= *to && *from <= start + length)
        {
            start = *end + Duration::from_micros(1);
        }
        self.taken.push((start, start + length));
        start
    }
}

#[derive(Debug, Default, PartialEq)]
struct Tally {
    right: usize,
    wrong: usize,
    failed: usize,
    failed_on_a_clean_line: usize,
}

/// Whether a call gave the right result, if it gave one.
async fn call(meter: &Meter<Wire>, field: &Mutex<Field>) -> Option<bool> {
    let unit = meter.address();
    let (number, choice, patience) = {
        let field = &mut *field.lock().unwrap();
        let state = &mut field.meters[usize::from(unit)];
        state.call = state.call.wrapping_add(1);
        let number = state.call;
        let patience = if field.happens(field.mix.cancellation) {
            ms(field.rng.u64(..60))
        } else {
            ms(600_000)
        };
        (number, field.rng.usize(..=FETCHES.len()), patience)
    };
    let Some(fetch) = FETCHES.get(choice) else {
        static LIMIT: LazyLock<&Setting> = LazyLock::new(|| setting(&DEVICE, "limit"));
        tokio::time::timeout(patience, meter.write(*LIMIT, &number.to_be_bytes()))
            .await
            .ok()?
            .ok()?;
        return Some(field.lock().unwrap().meters[usize::from(unit)].limit == number);
    };
    let (plan, mut image) =
        (Plan { name: "soak", fetches: std::slice::from_ref(fetch) }, vec![0; fetch.read.size()]);
    tokio::time::timeout(patience, meter.read(&plan, &mut image)).await.ok()?.ok()?;
    let expected = (0..fetch.read.count)
        .flat_map(|index| value(unit, fetch.read.address + index, number).to_be_bytes());
    Some(expected.eq(image))
}

/// Rounds of 1,000 calls, each round under its own mix, with a clean call to every meter after it.
async fn soak(
    seed: u64,
    framing: Framing,
    rounds: usize,
    profile: &'static Profile,
    options: Options,
) -> Tally {
    let meters = Default::default();
    let field = Field {
        rng: Rng::with_seed(seed),
        framing,
        mix: Mix::default(),
        meters,
        taken: Vec::new(),
        requests: 0,
    };
    let field = Arc::new(Mutex::new(field));
    let shared = field.clone();
    let bus = wire::bus(framing, move |request| shared.lock().unwrap().answer(request));
    let meters: Vec<_> = (1..=METERS)
        .map(|unit| Meter::new(&bus, unit, profile, options.retries(u32::from(unit) - 1)))
        .collect();
    let mut tally = Tally::default();
    for _ in 0..rounds {
        {
            let field = &mut *field.lock().unwrap();
            let mut chance =
                |most: f32| if field.rng.u8(..4) == 0 { 0.0 } else { field.rng.f32() * most };
            field.mix = Mix {
                delay: chance(0.2),
                loss: chance(0.2),
                corruption: chance(0.2),
                splitting: chance(1.0),
                echo: chance(1.0),
                cancellation: chance(0.2),
            };
        }
        let spawn = |meter: &Meter<Wire>| {
            let (meter, field) = (meter.clone(), field.clone());
            tokio::spawn(async move {
                let mut results = Vec::new();
                for _ in 0..1000 / usize::from(METERS) {
                    results.push(call(&meter, &field).await);
                }
                results
            })
        };
        for task in meters.iter().map(spawn).collect::<Vec<_>>() {
            for result in task.await.unwrap() {
                *match result {
                    Some(true) => &mut tally.right,
                    Some(false) => &mut tally.wrong,
                    None => &mut tally.failed,
                } += 1;
            }
        }
        // The faults have stopped once the last delayed reply is through.
        field.lock().unwrap().mix = Mix::default();
        tokio::time::sleep(TIMEOUT * 30).await;
        for meter in &meters {
            tally.failed_on_a_clean_line += usize::from(call(meter, &field).await != Some(true));
        }
    }
    assert!(field.lock().unwrap().requests >= rounds * 1000);
    tally
}

#[tokio::test(start_paused = true)]
async fn a_hundred_thousand_calls_under_faults_give_no_wrong_value() {
    for (framing, rounds) in [(Framing::Rtu, 70), (Framing::Ascii, 15), (Framing::Mbap, 15)] {
        let tally = soak(2026, framing, rounds, *PROFILE, options()).await;
        println!("{framing:?}: {tally:?}");
        assert_eq!((tally.wrong, tally.failed_on_a_clean_line), (0, 0), "{framing:?}: {tally:?}");
        assert!(tally.right > rounds * 700 && tally.failed > rounds * 20, "{framing:?}: {tally:?}");
    }
}

/// With no probe and no quiet period, a debt is forgotten as soon as its request times out.
#[tokio::test(start_paused = true)]
async fn the_same_faults_give_wrong_values_without_the_late_reply_defence() {
    let profile =
        Box::leak(Box::new(Profile { link: Link { probes: &[], ..PROFILE.link }, ..**PROFILE }));
    let tally = soak(2026, Framing::Rtu, 10, profile, options().quiet_period(Duration::ZERO)).await;
    println!("undefended: {tally:?}");
    assert!(tally.wrong > 10, "{tally:?}");
}
