//! The `lcdlab` program.

fn main() {}
