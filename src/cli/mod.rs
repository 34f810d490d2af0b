//! The command line: one file for each command. `docs/command-line.md` describes it.

mod args;
mod check;
mod completions;
mod convert;
mod decode;
mod export;
mod listen;
mod output;
mod profiles;
mod progress;
mod project;
mod render;
mod show;
mod source;
mod window;

use std::process::ExitCode;

use crate::error::Result;
use args::{Cli, Command};

/// How a command ends, short of an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Fine = 0,
    /// `check` found an error, or the screen is not the expected one.
    Failed = 1,
    /// Bad usage or input, which has been reported.
    BadInput = 2,
    /// What a shell reports after Ctrl-C.
    Interrupted = 130,
}

/// Runs the `lcdlab` program with the process's arguments.
pub fn main() -> ExitCode {
    let status = Cli::read().and_then(run).unwrap_or_else(|error| {
        output::tell("error", &error);
        Status::BadInput
    });
    ExitCode::from(status as u8)
}

fn run(cli: Cli) -> Result<Status> {
    match cli.command {
        None => window::run(&cli.window),
        Some(Command::Show(args)) => show::run(&args),
        Some(Command::Check(args)) => check::run(&args),
        Some(Command::Render(args)) => render::run(&args),
        Some(Command::Profiles(args)) => profiles::run(&args),
        Some(Command::Decode(args)) => decode::run(&args),
        Some(Command::Convert(args)) => convert::run(&args),
        Some(Command::Export(args)) => export::run(&args),
        Some(Command::Listen(args)) => listen::run(&args),
        Some(Command::Completions { shell }) => completions::run(shell),
    }
}
