//! The strobes at the head of a recording, which all guessing works from.

use super::model::{Burst, Fit};
use crate::bus::{Edge, Pins};
use crate::controller::Width;
use crate::units::Nanos;

/// How many strobes are enough to judge a reading by.
pub const JUDGED_STROBES: usize = 256;

/// Each fall of an enable pin: its time, and the levels just before, with only the enables that fell.
#[derive(Clone, Debug, Default)]
pub struct Strobes {
    pub falls: Vec<Edge>,
    last: Pins,
    /// Pins that were ever high.
    pub raised: Pins,
}

/// The strobes of one chip.
pub struct Run {
    levels: Vec<Pins>,
    paused: Vec<bool>,
}

impl Run {
    pub fn burst(&self) -> Burst<'_> {
        Burst { levels: &self.levels, paused: &self.paused }
    }

    /// The best reading of lines that are `wired` so, and its gain. Eight wires may be used as four.
    pub fn best(&self, wired: Pins) -> (Fit, f32) {
        let scored = |wires| {
            let fit = self.burst().fit(wires);
            (fit, self.burst().gain(&fit))
        };
        let four = scored(Width::Four);
        wired.any(Pins::DB_LOW).then(|| scored(Width::Eight)).filter(|eight| eight.1 >= four.1).unwrap_or(four)
    }
}

impl Strobes {
    /// Takes new levels.
    pub fn edge(&mut self, Edge { time, pins }: Edge) {
        let before = std::mem::replace(&mut self.last, pins);
        let fallen = before & !pins & Pins::ENABLES;
        self.raised |= pins;
        if fallen != Pins::NONE {
            self.falls.push(Edge { time, pins: before.taking(Pins::ENABLES, fallen) });
        }
    }

    fn on(&self, enable: Pins) -> (Vec<Nanos>, Vec<Pins>) {
        self.falls.iter().filter(|fall| fall.pins.any(enable)).map(|fall| (fall.time, fall.pins)).unzip()
    }

    /// All the strobes on one enable pin.
    pub fn run(&self, enable: Pins) -> Run {
        let (times, levels) = self.on(enable);
        Run { paused: pauses(&times), levels }
    }

    /// The first few hundred telling strobes on one enable pin.
    pub fn sample(&self, enable: Pins) -> Run {
        let Run { levels, paused } = self.run(enable);
        let (levels, paused) = telling(&levels).into_iter().map(|at| (levels[at], paused[at])).unzip();
        Run { levels, paused }
    }
}

/// For each strobe, whether the wait before it is too long to lie within a byte.
pub fn pauses(times: &[Nanos]) -> Vec<bool> {
    let gap = |at: usize| times[at] - times[at.saturating_sub(1)];
    let mut gaps: Vec<Nanos> = (1..times.len().min(4 * JUDGED_STROBES)).map(gap).collect();
    gaps.sort_unstable();
    let long = gaps.get(gaps.len() / 2).map_or(Nanos::MAX, |median| median.scaled(4.0).max(Nanos::millis(1)));
    (0..times.len()).map(|at| gap(at) >= long).collect()
}

/// The places of the first [`JUDGED_STROBES`] strobes, leaving out long repeats such as busy polls and padding.
/// They go in twos, which keeps the nibble phase.
pub fn telling<T: PartialEq>(levels: &[T]) -> Vec<usize> {
    let (mut kept, mut at) = (Vec::new(), 0);
    while at < levels.len() && kept.len() < JUDGED_STROBES {
        if at >= 4 && at + 2 <= levels.len() && levels[at - 4..at] == levels[at - 2..at + 2] {
            at += 2;
        } else {
            kept.push(at);
            at += 1;
        }
    }
    kept
}
