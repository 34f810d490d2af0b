//! Finds the display's bus among a waveform's signals.

use super::names::listed;
use super::{Strobes, Wiring, evidence};
use crate::bus::{Edge, Pins};
use crate::error::{Error, Result};
use crate::log::recording::Guesses;
use crate::log::wave::Source;
use crate::log::{Options, Progress};
use crate::replay::Evidence;

/// A bus, and the head of its traffic.
pub struct Bus {
    pub wiring: Wiring,
    pub strobes: Strobes,
    pub evidence: Evidence,
}

pub fn find_bus(source: Source<'_>, options: &Options, guesses: &mut Guesses) -> Result<Bus> {
    let signals = &source.waveform.contents().signals;
    let wiring = match &options.pins {
        Some(text) => Wiring::parse(text, signals)?.0,
        None => Wiring::from_names(signals),
    };
    if !wiring.pins().all(Pins::ESSENTIAL) {
        return Err(Error::new(format!("no display bus among the signals {}", listed(signals)))
            .with_help("name the pins with --pins"));
    }
    if !wiring.is_literal(signals) {
        guesses.assumptions.push(format!("pins: {}", wiring.spelled(signals)));
    }
    let mut strobes = Strobes::default();
    let _ = source.scan(&wiring.0, &Progress::default(), |samples| {
        samples.iter().for_each(|sample| strobes.edge(Edge { time: sample.time, pins: sample.pins() }));
        strobes.falls.len() < 20_000
    });
    Ok(Bus { wiring, strobes, evidence: evidence(wiring.pins()) })
}
