//! The commands. Each keeps its own flags in its own file.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use super::source::SourceFlags;

const EXAMPLES: &str = "\
Examples:
  lcdlab capture.sr                     open a recording in the window
  lcdlab show capture.sr                print the screen that it ends on
  lcdlab check capture.sr               say why the screen is wrong
  lcdlab render hello.lcd -o hello.png  draw the module
  lcdlab decode capture.vcd             list the traffic as a script

Exit status:
  0  fine
  1  `check` found an error, or the screen is not the expected one
  2  bad usage or input";

/// A virtual HD44780 character LCD: replays scripts, logs and logic-analyser recordings,
/// shows the screen, and says why it is wrong.
///
/// With no command, it opens the window.
#[derive(Parser)]
#[command(name = "lcdlab", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true, max_term_width = 110)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub window: WindowArgs,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the screen as text
    Show(super::show::ShowArgs),
    /// Say why the screen is wrong, and how close the traffic comes to each limit
    Check(super::check::CheckArgs),
    /// Draw the module as a PNG, or film it as a GIF
    Render(super::render::RenderArgs),
    /// Print the traffic as a timed script, which replays to the same screen
    Decode(super::decode::DecodeArgs),
    /// Write the traffic as a VCD waveform or a script
    Convert(super::convert::ConvertArgs),
    /// List the modules, kinds of glass and backlights
    Profiles(super::profiles::ProfilesArgs),
    /// Write a project as code for a driver, as a script, or as a picture
    Export(super::export::ExportArgs),
    /// Let a running program drive the panel: over TCP, a serial port, a pseudo-terminal or standard input
    Listen(super::listen::ListenArgs),
    /// Print a tab-completion script for a shell
    #[command(after_help = "Example:\n  lcdlab completions bash > ~/.local/share/bash-completion/completions/lcdlab")]
    Completions {
        /// The shell that will read it
        shell: clap_complete::Shell,
    },
}

/// What the window opens with.
#[derive(Args)]
pub struct WindowArgs {
    /// A script, log, recording or project to open in the window; - reads standard input
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub flags: SourceFlags,
}
