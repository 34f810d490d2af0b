//! The dockable panes, one a file.

mod builder;
mod cgram;
mod console;
mod console_log;
mod ddram;
mod findings;
mod instructions;
mod margins;
mod pins;
mod profile_editor;
mod recording;
mod registers;
mod rom_chart;

pub use builder::BuilderView;
pub use cgram::cgram;
pub use console::ConsoleView;
pub use ddram::{ddram, describe_cell};
pub use findings::findings;
pub use instructions::InstructionsView;
pub use margins::margins;
pub use pins::pins;
pub use profile_editor::profile_editor;
pub use recording::RecordingView;
pub use registers::registers;
pub use rom_chart::rom_chart;
