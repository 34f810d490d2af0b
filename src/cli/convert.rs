//! `lcdlab convert`: the traffic as a VCD or a script.

use std::path::PathBuf;

use clap::Args;

use super::Status;
use super::decode::write_script;
use super::source::{SourceArgs, report, with_progress};
use crate::error::{Error, Result};
use crate::log::convert_to_vcd;
use crate::text::write_atomically;

const EXAMPLES: &str = "\
Examples:
  lcdlab convert hello.lcd -o hello.vcd     a waveform for PulseView, GTKWave or Surfer
  lcdlab convert capture.sr -o capture.lcd  a script to read and edit";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct ConvertArgs {
    /// The file to write; its extension picks the format
    #[arg(short, long, value_name = "OUT.vcd|OUT.lcd")]
    output: PathBuf,
    #[command(flatten)]
    source: SourceArgs,
}

pub fn run(args: &ConvertArgs) -> Result<Status> {
    let refuse =
        |message: &str, help: &str| Err(Error::new(message).in_file(args.output.display().to_string()).with_help(help));
    let write = match args.output.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
        Some("vcd") => convert_to_vcd,
        Some("lcd") => write_script,
        _ => {
            return refuse(
                "cannot tell which format to write",
                "end the name in .vcd or .lcd; `render` makes pictures",
            );
        }
    };
    if args.output.canonicalize().is_ok_and(|output| args.source.file.canonicalize().is_ok_and(|file| file == output)) {
        return refuse("this would overwrite the file that is being read", "give the output another name");
    }
    let recording = args.source.open()?;
    report(with_progress(|progress| write_atomically(&args.output, |out| write(&recording, out, progress)))?)
}
