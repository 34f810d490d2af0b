//! Glyphs, screens and projects, and the code that draws them.

mod lexer;
pub mod sketch;
