//! One read of 33 registers after another on loopback TCP.

use std::hint::black_box;
use std::io::{Read, Write};
use std::net::{SocketAddr, TcpListener};
use std::time::{Duration, Instant};

use meterc_runtime::Bus;
use piterflow_sv::PiterflowSv;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio_modbus::prelude::{Reader, Slave, tcp};

use crate::{Result, cpu_seconds, heap, median, tokio, verdict};

const ROUNDS: usize = 101;
const READS: u32 = 2000;

pub const REQUEST: [u8; 12] = [0, 1, 0, 0, 0, 6, 1, 3, 0x29, 0x04, 0, 33];

/// The Piterflow's `current` group, with a valid clock.
pub fn reply_to(request: &[u8; 12]) -> [u8; 75] {
    let mut reply = [0x40; 75];
    reply[..9].copy_from_slice(&[request[0], request[1], 0, 0, 0, 69, request[6], 3, 66]);
    reply[9..15].copy_from_slice(&[0x0C, 0x1A, 0x0E, 0x14, 0x1E, 0x05]);
    reply
}

/// A server that does as little as a server can, so that the clients' own costs show.
fn serve() -> Result<SocketAddr> {
    let listener = TcpListener::bind("127.0.0.1:0")?;
    let address = listener.local_addr()?;
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            std::thread::spawn(move || {
                let mut request = [0; 12];
                let mut served = stream.set_nodelay(true);
                while served.is_ok() {
                    served = stream
                        .read_exact(&mut request)
                        .and_then(|()| stream.write_all(&reply_to(&request)));
                }
            });
        }
    });
    Ok(address)
}

/// The cost of one read.
#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    cpu: f64,
    allocations: f64,
}

async fn round(mut read: impl AsyncFnMut() -> Result) -> Result<Cost> {
    let (start, cpu, allocations) = (Instant::now(), cpu_seconds(), heap::allocations());
    for _ in 0..READS {
        read().await?;
    }
    let each = |total: f64| total / f64::from(READS);
    Ok(Cost {
        seconds: each(start.elapsed().as_secs_f64()),
        cpu: each(cpu_seconds() - cpu),
        allocations: each((heap::allocations() - allocations) as f64),
    })
}

pub fn typed_read() -> Result {
    let address = serve()?;
    let rounds = tokio()?.block_on(async {
        let meter = PiterflowSv::new(&Bus::tcp(address.to_string()), 1);
        let mut peer = tcp::connect_slave(address, Slave(1)).await?;
        let mut socket = tokio::net::TcpStream::connect(address).await?;
        socket.set_nodelay(true)?;
        let mut blocking = std::net::TcpStream::connect(address)?;
        blocking.set_nodelay(true)?;
        let mut rounds = Vec::new();
        for _ in 0..=ROUNDS {
            let ours = round(async || Ok(black_box(meter.current().await).map(drop)?));
            let theirs = round(async || {
                let read = tokio::time::timeout(
                    Duration::from_secs(1),
                    peer.read_holding_registers(10500, 33),
                );
                Ok(black_box(read.await??).map(drop)?)
            });
            // A buffer with room to spare tells tokio that the socket is drained, and saves a call.
            let raw = round(async || {
                socket.write_all(&REQUEST).await?;
                assert_eq!(socket.read(&mut [0; 256]).await?, 75);
                Ok(())
            });
            let plain = round(async || {
                Ok(blocking.write_all(&REQUEST).and_then(|()| blocking.read_exact(&mut [0; 75]))?)
            });
            rounds.push([ours.await?, theirs.await?, raw.await?, plain.await?]);
        }
        // The first round connects and warms up.
        Result::Ok(rounds.split_off(1))
    })?;
    let typical = |value: &dyn Fn(&[Cost; 4]) -> f64| median(rounds.iter().map(value));
    for (index, name) in
        ["meterc", "tokio-modbus", "raw tokio socket", "raw blocking socket"].iter().enumerate()
    {
        println!(
            "  {name}: {:.0} reads/s ({:.3} of the raw tokio rate), {:.2} us of CPU and {} allocations each",
            typical(&|round| 1.0 / round[index].seconds),
            typical(&|round| round[2].seconds / round[index].seconds),
            typical(&|round| round[index].cpu * 1e6),
            typical(&|round| round[index].allocations),
        );
    }
    let cpu = typical(&|round| round[0].cpu / round[1].cpu);
    verdict("CPU of tokio-modbus", cpu, "1", cpu <= 1.0);
    let rate = typical(&|round| round[2].seconds / round[0].seconds);
    verdict("rate of the raw tokio socket", rate, "0.95", rate >= 0.95);
    let allocations = rounds.iter().map(|round| round[0].allocations * f64::from(READS)).sum();
    verdict("allocations in all rounds", allocations, "0", allocations == 0.0);
    Ok(())
}
