//! `lcdlab decode`: the traffic as a timed script.

use std::io::{self, IsTerminal, Write};

use clap::Args;

use super::source::{SourceArgs, report, with_progress};
use super::{Status, output};
use crate::error::Result;
use crate::log::{Played, Progress, Recording};
use crate::script::Decoder;

const EXAMPLES: &str = "\
Examples:
  lcdlab decode capture.sr | less
  lcdlab decode capture.sr > capture.lcd";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct DecodeArgs {
    #[command(flatten)]
    source: SourceArgs,
}

pub fn run(args: &DecodeArgs) -> Result<Status> {
    let recording = args.source.open()?;
    let decode = |progress: &Progress| output::to_stdout(|out| write_script(&recording, out, progress));
    // On a terminal the lines themselves show progress, and a bar would be drawn among them.
    let played = if io::stdout().is_terminal() { decode(&Progress::default()) } else { with_progress(decode) };
    report(played?.unwrap_or_default())
}

/// Streams `recording` to `out` as a script.
pub fn write_script(recording: &Recording, out: &mut dyn Write, progress: &Progress) -> io::Result<Played> {
    let mut decoder = Decoder::new(recording.setup.clone(), out);
    let played = recording.play(&mut decoder, progress);
    decoder.finish().map(|_| played)
}
