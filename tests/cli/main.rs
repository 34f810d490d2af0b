//! The program, run as a process.

#![allow(clippy::unwrap_used, reason = "a test's helpers may panic as the test itself may")]

mod check;
mod export;
mod listen;
mod manual;
mod pictures;
mod replay;
