//! Measures meterc beside its peers, all in one run. Arguments choose among the benchmarks.

mod compiler;
mod decoding;
#[path = "../../src/heap.rs"]
mod heap;
mod loopback;
mod many_meters;
mod paced_line;

use std::path::PathBuf;
use std::process::ExitCode;

#[global_allocator]
static HEAP: heap::Counting = heap::Counting;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

type Benchmark = fn() -> Result;

const BENCHMARKS: [(&str, Benchmark); 7] = [
    ("download", paced_line::download),
    ("bus", paced_line::shared_bus),
    ("read", loopback::typed_read),
    ("decode", decoding::measurement),
    ("meters", many_meters::scaling),
    ("generate", compiler::scaling),
    ("compile", compiler::beside_device_driver),
];

fn main() -> ExitCode {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let names = BENCHMARKS.map(|(name, _)| name);
    if cfg!(debug_assertions) || wanted.iter().any(|name| !names.contains(&name.as_str())) {
        eprintln!("run with --release, and with no arguments or some of: {}", names.join(", "));
        return ExitCode::from(2);
    }
    for (name, run) in BENCHMARKS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            println!("{name}");
            if let Err(error) = run() {
                eprintln!("{name} failed: {error}");
                return ExitCode::FAILURE;
            }
        }
    }
    ExitCode::SUCCESS
}

fn repository() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn tokio() -> Result<tokio::runtime::Runtime> {
    Ok(tokio::runtime::Builder::new_current_thread().enable_all().build()?)
}

/// Keeps this thread on one core.
fn pin_to(core: usize) -> std::io::Result<()> {
    let mut cores = rustix::thread::CpuSet::new();
    cores.set(core);
    Ok(rustix::thread::sched_setaffinity(None, &cores)?)
}

fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The seconds of processor time that this thread has used, in the kernel too.
fn cpu_seconds() -> f64 {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

fn verdict(what: &str, value: f64, target: &str, met: bool) {
    println!("  => {what}: {value:.3} (target {target}: {})", if met { "met" } else { "MISSED" });
}
