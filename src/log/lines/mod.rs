//! Formats with one event on each line: scripts, logs that drivers print, and I2C transcripts.

pub mod script;
