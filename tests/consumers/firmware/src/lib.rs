//! A library for a board's C firmware. It has its own panic handler, so it does not build if any
//! dependency links `std`, even on a target that has it.
#![no_std]

use core::alloc::{GlobalAlloc, Layout};
use core::convert::Infallible;
use core::panic::PanicInfo;
use core::pin::pin;
use core::task::{Context, Poll, Waker};
use core::time::Duration;

use embedded_io_async::{ErrorType, Read, Write};
use piterflow_sv::runtime::Clock;
use piterflow_sv::{Bus, Embedded, Error, Framing, PiterflowSv};

unsafe extern "C" {
    safe fn board_reset() -> !;
    safe fn board_millis() -> u64;
    /// A negative number where no byte has come.
    safe fn uart_get() -> i16;
    safe fn uart_put(byte: u8);
    fn aligned_alloc(align: usize, size: usize) -> *mut u8;
    fn free(block: *mut u8);
}

#[panic_handler]
fn panic(_: &PanicInfo) -> ! {
    board_reset()
}

struct Heap;

#[global_allocator]
static HEAP: Heap = Heap;

// SAFETY: C's allocator gives blocks of the size and alignment asked for, or null.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { aligned_alloc(layout.align(), layout.pad_to_align().size()) }
    }

    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        unsafe { free(block) }
    }
}

async fn until<V>(mut ready: impl FnMut() -> Option<V>) -> V {
    core::future::poll_fn(|_| ready().map_or(Poll::Pending, Poll::Ready)).await
}

struct Uart;

impl ErrorType for Uart {
    type Error = Infallible;
}

impl Read for Uart {
    async fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Infallible> {
        let Some(first) = buffer.first_mut() else { return Ok(0) };
        *first = until(|| u8::try_from(uart_get()).ok()).await;
        Ok(1)
    }
}

impl Write for Uart {
    async fn write(&mut self, bytes: &[u8]) -> Result<usize, Infallible> {
        bytes.iter().for_each(|byte| uart_put(*byte));
        Ok(bytes.len())
    }

    async fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

#[derive(Clone)]
struct Ticks;

impl Clock for Ticks {
    fn now(&self) -> Duration {
        Duration::from_millis(board_millis())
    }

    async fn sleep_until(&self, time: Duration) {
        until(|| (self.now() >= time).then_some(())).await;
    }
}

async fn since_last_hour() -> Result<Option<f64>, Error> {
    let bus = Bus::new(Embedded::new(Uart, Ticks), Framing::Rtu);
    let meter = PiterflowSv::new(&bus, 1);
    let now = meter.current().await?.volume_forward;
    Ok(meter.hourly().last(1).try_next().await?.map(|hour| now - hour.volume_forward))
}

/// The volume since the last hourly record, or NaN.
#[unsafe(no_mangle)]
pub extern "C" fn volume_this_hour() -> f64 {
    let mut volume = pin!(since_last_hour());
    loop {
        if let Poll::Ready(volume) = volume.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return volume.ok().flatten().unwrap_or(f64::NAN);
        }
    }
}
