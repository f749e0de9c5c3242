//! End-to-end tests.

mod meters;
