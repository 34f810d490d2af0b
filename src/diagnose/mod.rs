//! Why the screen is wrong. `docs/findings.md` describes each finding.
//!
//! A [`Checker`] runs a module over the traffic and shows every strobe to the rules, one rule or
//! small group a file. They raise findings in a ledger, which folds repeats, hangs consequences
//! under their cause, and can take back what a later resynchronisation shows to be harmless.

mod addresses;
mod blank;
mod bus_limits;
mod checker;
mod chip_rules;
mod code;
mod content;
mod expectation;
mod finding;
mod flicker;
mod glyphs;
mod ledger;
mod losses;
mod lowest;
mod margins;
mod pairing;
mod phrases;
mod reads;
mod run;
mod start_up;
mod strobes;
mod survival;
#[cfg(test)]
mod tests;
mod text;
mod waits;
mod wiring;

pub use checker::Checker;
pub use code::Code;
pub use expectation::Expectation;
pub use finding::{Finding, Severity, tally};
pub use ledger::Words;
pub use margins::{MarginLine, Margins};
pub use run::Run;
