//! A virtual HD44780 character LCD.

#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports, reason = "some of the core serves only the window"))]

mod bus;
mod cli;
mod controller;
mod design;
mod diagnose;
mod error;
mod log;
mod profile;
mod render;
mod replay;
mod samples;
mod script;
#[cfg(test)]
mod testing;
mod text;
mod units;

#[doc(hidden)]
pub use cli::main as run_command_line;
pub use controller::Rom;
pub use diagnose::{Finding, MarginLine, Margins, Severity};
pub use error::Error;
pub use profile::{Cell, Profile};
pub use replay::{Screen, Start};
pub use units::{Celsius, Kilohertz, Nanos, Volts};
