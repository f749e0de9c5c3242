//! The simulator, on literal frames and through the runtime.

mod access;
mod archives;
mod bench;
mod devices;
mod faults;
mod frames;
mod pacing;
mod ports;
mod settings;
mod state;
mod strictness;
