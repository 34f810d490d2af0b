//! Tells the format from the content.

use std::io::Read;

use super::recording::Opened;
use super::wave::{self, Session, Vcd};
use super::{Input, Options, Progress, lines};
use crate::error::Result;

/// The first pass over a file of any format.
pub fn open(input: &Input, options: &Options) -> Result<Opened> {
    let mut magic = Vec::new();
    input.reader(&Progress::default())?.take(32).read_to_end(&mut magic).map_err(|error| input.failed(&error))?;
    if Session::recognises(&magic) {
        return wave::open(Session::open(input)?, input, options);
    }
    let head = input.head()?;
    if Vcd::recognises(&head) {
        return wave::open(Vcd::open(input)?, input, options);
    }
    lines::script::open(input, &head, options)
}
