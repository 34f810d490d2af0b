//! The `lcdlab` program.

fn main() -> std::process::ExitCode {
    lcdlab::run_command_line()
}
