//! The simulator, on literal frames and through the runtime.

mod bench;
mod devices;
