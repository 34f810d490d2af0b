//! Glyphs and screens from elsewhere.

mod code;
mod image;
mod module;

pub use code::{Imported, from_code};
#[cfg(test)]
pub use image::from_image;
pub use image::from_png;
pub use module::from_cgram;
