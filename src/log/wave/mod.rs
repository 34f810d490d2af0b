//! Files of signal levels over time, one format a file, behind one trait.

mod csv;
mod fst;
mod play;
mod sigrok;
mod vcd;
mod words;

pub use csv::Csv;
pub use fst::Fst;
pub use play::open;
pub use sigrok::Session;
pub use vcd::{OWN_COMMENT, Vcd};

use super::{Input, Progress};
use crate::error::{Error, Result};
use crate::script::Header;
use crate::units::Nanos;

/// How many lines one scan can follow.
pub const MAX_TAPS: usize = 64;
/// The most signals that a file may declare.
const MAX_SIGNALS: usize = 2_000_000;
/// Enough to make waking another thread cheap, and few enough to stay in the cache.
const BATCH_SAMPLES: usize = 16_384;

/// A file of levels over time.
pub trait Waveform: Send + Sync {
    fn contents(&self) -> &Contents;

    /// Gives `sink` the levels of `taps`, tap `i` as bit `i`, whenever they change, and then the end time.
    fn scan(&self, input: &Input, taps: &[Option<Line>], progress: &Progress, sink: &mut Sink<'_>) -> Result<()>;
}

/// What a file's header says.
#[derive(Default)]
pub struct Contents {
    pub format: &'static str,
    pub signals: Vec<Signal>,
    /// The sample period; `None` if the file has no time base.
    pub resolution: Option<Nanos>,
    /// The settings in a file that this program wrote.
    pub header: Option<Header>,
}

impl Contents {
    fn declare(&mut self, signal: Signal) -> Result<()> {
        if self.signals.len() == MAX_SIGNALS {
            return Err(
                Error::new("more than the limit of 2 million signals").with_help("dump only the display's pins")
            );
        }
        self.signals.push(signal);
        Ok(())
    }
}

/// A wire or a vector.
#[derive(Clone, Debug)]
pub struct Signal {
    /// The scopes around it, joined by dots.
    pub scope: std::sync::Arc<str>,
    pub name: String,
    /// 0 for what has no levels, such as a real number or a string.
    pub width: u32,
    /// The numbers of its leftmost and rightmost bits.
    pub range: (i64, i64),
    /// The format's own handle. Aliases share it.
    pub key: usize,
}

impl Signal {
    /// A single line outside any scope.
    pub fn wire(name: &str, key: usize) -> Self {
        Self::declared("".into(), name, 1, key)
    }

    /// From a name that may end in a range, as in `data [7:0]`.
    fn declared(scope: std::sync::Arc<str>, name: &str, width: u32, key: usize) -> Self {
        let ranged = name.strip_suffix(']').and_then(|name| name.rsplit_once('[')).and_then(|(name, range)| {
            let (left, right) = range.split_once(':')?;
            Some((name, (left.trim().parse::<i32>().ok()?.into(), right.trim().parse::<i32>().ok()?.into())))
        });
        let (name, range) = ranged.unwrap_or((name, (i64::from(width) - 1, 0)));
        let name = name.trim().replace(" [", "[").replace(char::is_control, " ");
        Self { scope, name, width, range, key }
    }

    /// The number of the bit that is `bit` places from the right.
    pub fn number(&self, bit: u32) -> i64 {
        let (left, right) = self.range;
        if left >= right { right + i64::from(bit) } else { right - i64::from(bit) }
    }
}

/// One bit of one signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line {
    /// An index into [`Contents::signals`].
    pub signal: usize,
    /// Counted from the right.
    pub bit: u32,
}

/// The levels of the taps from a moment on.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub time: Nanos,
    pub levels: u64,
    /// Taps that are undriven or unknown; their level is 0.
    pub floating: u64,
}

/// Gathers samples into batches, which keeps dynamic calls out of the readers' inner loops.
pub struct Sink<'a> {
    batch: Vec<Sample>,
    last: Option<(u64, u64)>,
    take: &'a mut dyn FnMut(&[Sample]) -> bool,
    wants_more: bool,
}

impl Sink<'_> {
    /// Levels that are the same as before are dropped.
    #[inline]
    fn push(&mut self, sample: Sample) {
        let state = Some((sample.levels, sample.floating));
        if state != self.last {
            self.last = state;
            self.batch.push(sample);
            if self.batch.len() >= BATCH_SAMPLES {
                self.flush();
            }
        }
    }

    /// The recording runs on, unchanged, until `time`.
    fn end(&mut self, time: Nanos) {
        self.batch.extend(self.last.map(|(levels, floating)| Sample { time, levels, floating }));
    }

    fn flush(&mut self) {
        self.wants_more = self.wants_more && (self.take)(&self.batch);
        self.batch.clear();
    }
}

/// A waveform with its bytes.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub waveform: &'a dyn Waveform,
    pub input: &'a Input,
}

impl Source<'_> {
    /// Gives `take` batches of samples while it answers `true`. On an error, it has had all before that.
    pub fn scan(
        self,
        taps: &[Option<Line>],
        progress: &Progress,
        mut take: impl FnMut(&[Sample]) -> bool,
    ) -> Result<()> {
        let mut sink = Sink { batch: Vec::with_capacity(BATCH_SAMPLES), last: None, take: &mut take, wants_more: true };
        let outcome = self.waveform.scan(self.input, taps, progress, &mut sink);
        sink.flush();
        outcome
    }
}

/// The latest value of every tapped signal, for formats that record changes one signal at a time.
struct Changes {
    /// For each signal key: which of its bits go to which taps.
    routes: Vec<Vec<(u32, u64)>>,
    now: Sample,
}

impl Changes {
    fn new(contents: &Contents, taps: &[Option<Line>]) -> Self {
        let mut routes = Vec::new();
        let mut floating = 0;
        for (tap, line) in taps.iter().enumerate().filter_map(|(tap, line)| Some((tap, (*line)?))) {
            let key = contents.signals[line.signal].key;
            routes.resize(routes.len().max(key + 1), Vec::new());
            routes[key].push((line.bit, 1 << tap));
            floating |= 1 << tap;
        }
        Self { routes, now: Sample { time: Nanos::ZERO, levels: 0, floating } }
    }

    /// `digits` are `01xz` or VHDL's nine, leftmost first, and may be fewer than the signal has bits.
    #[inline]
    fn set(&mut self, key: usize, digits: &[u8]) {
        for &(bit, tap) in self.routes.get(key).map_or(&[][..], Vec::as_slice) {
            let digit = match digits.len().checked_sub(bit as usize + 1) {
                Some(place) => digits[place],
                None => digits.first().copied().filter(|first| *first != b'1').unwrap_or(b'0'),
            };
            let (high, low) = (digit == b'1' || digit | 0x20 == b'h', digit == b'0' || digit | 0x20 == b'l');
            self.now.levels = self.now.levels & !tap | if high { tap } else { 0 };
            self.now.floating = self.now.floating & !tap | if high || low { 0 } else { tap };
        }
    }
}

/// The length of one tick of a file's clock, which need not be whole nanoseconds.
#[derive(Clone, Copy, Debug)]
struct Tick {
    whole: u64,
    /// In units of 2^-64 ns.
    fraction: u64,
}

impl Tick {
    /// `nanos / count` nanoseconds.
    fn new(nanos: u64, count: u64) -> Self {
        let count = count.max(1);
        Self { whole: nanos / count, fraction: (u128::from(nanos % count) << 64).div_ceil(count.into()) as u64 }
    }

    /// From a sample rate such as `500 kHz` or `1.5MHz`.
    fn of_rate(rate: &str) -> Option<Self> {
        let rate = rate.trim().to_lowercase();
        let rate = rate.trim_end_matches("hz");
        let units = [('k', 1_000), ('m', 1_000_000), ('g', 1_000_000_000)];
        let unit = units.into_iter().find(|(prefix, _)| rate.ends_with(*prefix)).map_or(1, |(_, unit)| unit);
        let millihertz = Nanos::from_decimal(rate.trim_end_matches(['k', 'm', 'g']).trim(), Nanos(unit * 1000))?.0;
        (millihertz > 0).then(|| Self::new(1_000_000_000_000, millihertz as u64))
    }

    /// `None` past the largest time that input may name.
    #[inline]
    fn times(self, count: u64) -> Option<Nanos> {
        let count = u128::from(count);
        let nanos = count * u128::from(self.whole) + ((count * u128::from(self.fraction)) >> 64);
        (nanos <= Nanos::LIMIT.0 as u128).then_some(Nanos(nanos as i64))
    }

    /// Its length, rounded up.
    fn period(self) -> Nanos {
        Nanos(self.whole.min(Nanos::LIMIT.0 as u64) as i64 + i64::from(self.fraction > 0))
    }
}

fn too_late() -> Error {
    Error::new("a time is more than a century from 0").with_help("check the file's time scale")
}
