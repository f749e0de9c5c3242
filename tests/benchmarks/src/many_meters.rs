//! One thread polling many meters, each on its own connection.

use std::net::SocketAddr;
use std::time::Instant;

use meterc_runtime::Bus;
use piterflow_sv::PiterflowSv;
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpSocket;
use tokio::task::JoinSet;

use crate::loopback::reply_to;
use crate::{Result, cpu_seconds, heap, median, tokio, verdict};

const READS: usize = 100_000;
const ROUNDS: usize = 7;

fn serve() -> Result<SocketAddr> {
    let runtime = tokio()?;
    let socket = TcpSocket::new_v4()?;
    socket.bind(([127, 0, 0, 1], 0).into())?;
    let listener = runtime.block_on(async { socket.listen(4096) })?;
    let address = listener.local_addr()?;
    std::thread::spawn(move || {
        runtime.block_on(async {
            while let Ok((mut stream, _)) = listener.accept().await {
                tokio::spawn(async move {
                    let mut request = [0; 12];
                    while stream.read_exact(&mut request).await.is_ok()
                        && stream.write_all(&reply_to(&request)).await.is_ok()
                    {}
                });
            }
        });
    });
    Ok(address)
}

/// The seconds and the processor seconds for a read, and the bytes for a meter with its task.
async fn poll(address: SocketAddr, count: usize) -> Result<[f64; 3]> {
    let before = heap::held();
    let meters: Vec<_> =
        (0..count).map(|_| PiterflowSv::new(&Bus::tcp(address.to_string()), 1)).collect();
    for meter in &meters {
        meter.current().await?;
    }
    let (start, cpu) = (Instant::now(), cpu_seconds());
    let mut tasks = JoinSet::new();
    for meter in meters.clone() {
        tasks.spawn(async move {
            let mut most = 0;
            for _ in 0..READS / count {
                meter.current().await?;
                most = most.max(heap::held());
            }
            Ok::<isize, piterflow_sv::Error>(most)
        });
    }
    let mut most = 0;
    for held in tasks.join_all().await {
        most = most.max(held?);
    }
    let reads = READS as f64;
    Ok([
        start.elapsed().as_secs_f64() / reads,
        (cpu_seconds() - cpu) / reads,
        (most - before) as f64 / count as f64,
    ])
}

pub fn scaling() -> Result {
    let files = getrlimit(Resource::Nofile);
    setrlimit(Resource::Nofile, Rlimit { current: files.maximum, ..files })?;
    let address = serve()?;
    let mut rounds = Vec::new();
    for _ in 0..ROUNDS {
        rounds.push([
            tokio()?.block_on(poll(address, 100))?,
            tokio()?.block_on(poll(address, 1000))?,
        ]);
    }
    let [few, many] = [0, 1]
        .map(|size| [0, 1, 2].map(|figure| median(rounds.iter().map(|round| round[size][figure]))));
    for (count, [seconds, cpu, bytes]) in [(100, few), (1000, many)] {
        println!(
            "  {count} meters: {:.2} us and {:.2} us of CPU a read, {bytes:.0} bytes a meter",
            seconds * 1e6,
            cpu * 1e6
        );
    }
    let growth = 10.0 * many[0] / few[0];
    verdict("time to poll 1,000 over 100", growth, "about 10, at most 12", growth <= 12.0);
    verdict("KB a meter", many[2] / 1000.0, "20", many[2] <= 20_000.0);
    Ok(())
}
