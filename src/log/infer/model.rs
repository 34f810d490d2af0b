//! How much a run of strobes looks like what drivers send.
//!
//! The measure is a description length in bits, under rough odds for instructions and text. Its gain over
//! describing each line on its own is high for the right pins, width and phase, and negative for most others.

use std::sync::LazyLock;

use crate::bus::Pins;
use crate::controller::{Access, Direction, Register, Width};
use crate::log::Interface;

/// How many strobes may come before an initialisation: E floats while a host resets.
const MAX_STRAYS: usize = 8;
/// The cost of a strobe that belongs to no byte.
const STRAY_BITS: f32 = 12.0;
/// The cost of a long pause between the halves of a byte.
const TORN_BITS: f32 = 6.0;
/// An instruction that costs this much is one that drivers hardly send.
const ODD_BITS: f32 = 10.5;

/// The levels at each fall of one enable pin.
#[derive(Clone, Copy)]
pub struct Burst<'a> {
    pub levels: &'a [Pins],
    /// Whether a long pause came before each.
    pub paused: &'a [bool],
}

/// How a run of strobes begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opening {
    /// With an initialisation, after so many stray strobes.
    Initialised {
        strays: usize,
        wires: Width,
    },
    Running(Interface),
}

/// What strobes amount to.
pub enum Unit {
    Byte {
        access: Access,
        torn: bool,
    },
    /// One strobe on four wires while the chip is eight bits wide.
    Lone(u8),
    Stray,
}

/// How well one reading explains the strobes.
#[derive(Clone, Copy, Debug)]
pub struct Fit {
    pub opening: Opening,
    pub bits: f32,
    pub bytes: u32,
    /// Ordinary instructions.
    pub instructions: u32,
    /// Rare instructions and stray strobes.
    pub oddities: u32,
    /// Data writes, less data reads.
    pub surplus: i32,
}

impl Burst<'_> {
    /// The initialisation that it begins with, if any.
    pub fn initialisation(self, wires: Width) -> Option<Opening> {
        const WINDOW: usize = MAX_STRAYS + 4;
        let (mut places, mut values) = ([0; WINDOW], [None; WINDOW]);
        let writes = self.levels.iter().enumerate().take(4 * WINDOW).filter(|(_, pins)| !pins.any(Pins::RW));
        for (slot, (place, pins)) in writes.take(WINDOW).enumerate() {
            (places[slot], values[slot]) = (place, (!pins.any(Pins::RS)).then_some(pins.0 as u8 >> 4));
        }
        let begins = |slot: &usize| match (wires, &values[*slot..]) {
            (Width::Eight, [Some(2 | 3), ..]) => *slot <= 3,
            (Width::Eight, [Some(0), Some(0), Some(0), Some(3), ..]) => true,
            (Width::Eight, _) => false,
            (_, [Some(3), Some(3), Some(2 | 3), ..] | [Some(2 | 3), Some(2), Some(_), ..]) => true,
            (_, [Some(0), Some(3), Some(0), Some(3), ..] | [Some(3), Some(0), Some(3), Some(0), ..]) => true,
            // Function Set as a whole byte, to a chip that was never told to go to four bits.
            (_, [Some(2 | 3), Some(0 | 8 | 0xC), Some(0 | 2 | 3), ..]) => *slot == 0,
            _ => false,
        };
        (0..=MAX_STRAYS).find(begins).map(|slot| Opening::Initialised { strays: places[slot], wires })
    }

    /// Pairs strobes as the driver meant them: unlike the chip, it gets back in step when RS or R/W shows a slip.
    #[inline]
    pub fn units(self, opening: Opening, mut each: impl FnMut(Unit)) {
        let (mut at, wires, mut width) = match opening {
            Opening::Initialised { strays, wires } => (strays, wires, Width::Eight),
            Opening::Running(interface) => {
                (usize::from(interface == Interface::FourMidByte), interface.width(), interface.width())
            }
        };
        while let Some(first) = self.levels.get(at) {
            let mut access = first.access();
            let is_instruction = !first.any(Pins::ADDRESS);
            at += 1;
            if wires == Width::Eight {
                each(Unit::Byte { access, torn: false });
            } else if width == Width::Eight {
                each(if is_instruction { Unit::Lone(access.data >> 4) } else { Unit::Stray });
                if first.any(Pins::RS) || (is_instruction && access.data >> 4 == 2) {
                    width = Width::Four;
                }
            } else if let Some(second) = self.levels.get(at) {
                if (*first ^ *second).any(Pins::ADDRESS) {
                    each(Unit::Stray);
                    continue;
                }
                access.data = access.data & 0xF0 | second.0 as u8 >> 4;
                each(Unit::Byte { access, torn: self.paused[at] });
                at += 1;
                if is_instruction && access.data >> 4 == 3 {
                    width = Width::Eight;
                }
            }
        }
    }

    /// The cost of one reading.
    pub fn fit_as(self, opening: Opening) -> Fit {
        let odds = &*ODDS;
        let skipped = match opening {
            // No less than the lines carry, or calling noise a stray would be a gain.
            Opening::Initialised { strays, wires } => strays as f32 * if wires == Width::Eight { 10.0 } else { 6.0 },
            // A recording usually begins in a pause, between bytes.
            Opening::Running(Interface::FourMidByte) => 6.0,
            Opening::Running(_) => 0.0,
        };
        let mut fit = Fit { opening, bits: skipped, bytes: 0, instructions: 0, oddities: 0, surplus: 0 };
        let (mut kind, mut class, mut status, mut polls, mut in_cgram) = (0, Class::Space, 0_u8, false, false);
        self.units(opening, |unit| {
            let (Access { register, direction, data }, torn) = match unit {
                Unit::Byte { access, torn } => (access, torn),
                Unit::Lone(3 | 2) => return fit.bits += 1.0,
                Unit::Lone(0) => return fit.bits += 3.0,
                Unit::Lone(_) | Unit::Stray => {
                    return (fit.bits, fit.oddities) = (fit.bits + STRAY_BITS, fit.oddities + 1);
                }
            };
            let next = usize::from(register == Register::Data) + 2 * usize::from(direction == Direction::Read);
            fit.bits += KIND_BITS[usize::from(polls)][kind][next] + if torn { TORN_BITS } else { 0.0 };
            (kind, fit.bytes) = (next, fit.bytes + 1);
            fit.surplus += [0, 1, 0, -1][next];
            fit.bits += match (register, direction) {
                (Register::Instruction, Direction::Write) => {
                    let bits = odds.instructions[usize::from(data)];
                    *(if bits < ODD_BITS { &mut fit.instructions } else { &mut fit.oddities }) += 1;
                    in_cgram = if (4..0x40).contains(&data) { in_cgram } else { data >> 6 == 1 };
                    bits
                }
                (Register::Instruction, Direction::Read) => {
                    let step = data.wrapping_sub(std::mem::replace(&mut status, data)) & 0x7F;
                    polls = true;
                    if step <= 1 { 2.5 } else { 9.0 }
                }
                (Register::Data, _) if in_cgram => {
                    if data < 0x20 {
                        5.0
                    } else {
                        12.0
                    }
                }
                (Register::Data, _) => {
                    let before = std::mem::replace(&mut class, odds.classes[usize::from(data)]);
                    odds.text[before as usize][usize::from(data)]
                }
            };
        });
        fit
    }

    /// The best reading on so many data wires.
    pub fn fit(self, wires: Width) -> Fit {
        match (self.initialisation(wires), wires) {
            (Some(opening), _) => self.fit_as(opening),
            (None, Width::Eight) => self.fit_as(Opening::Running(Interface::Eight)),
            (None, Width::Four) => {
                let [whole, half] =
                    [Interface::Four, Interface::FourMidByte].map(|at| self.fit_as(Opening::Running(at)));
                if whole.bits <= half.bits { whole } else { half }
            }
        }
    }

    /// The bits that a reading saves over describing its lines one by one.
    pub fn gain(self, fit: &Fit) -> f32 {
        let lines = Pins::ADDRESS | if fit.opening.wires() == Width::Eight { Pins::DB } else { Pins::DB_HIGH };
        let alone = |line| line_bits(self.levels.iter().map(|pins| pins.any(line)));
        lines.each().map(alone).sum::<f32>() - fit.bits
    }
}

impl Opening {
    /// How many data wires carry the traffic.
    pub fn wires(self) -> Width {
        match self {
            Self::Initialised { wires, .. } => wires,
            Self::Running(interface) => interface.width(),
        }
    }
}

impl Fit {
    /// Whether this is a display's traffic, given its gain less the bits spent on choosing the pins.
    pub fn convinces(&self, gain: f32) -> bool {
        let is_tidy = self.oddities * 4 <= self.instructions;
        match self.opening {
            Opening::Initialised { strays, .. } if self.instructions >= 3 && is_tidy => {
                // A short recording cannot pay for the choice of ten lines, but then it has to be flawless.
                gain > 0.0 || (gain > -25.0 && strays <= 1 && self.oddities == 0 && self.is_fluent())
            }
            _ => gain > 16.0 + 0.25 * self.bytes as f32 && self.oddities * 8 <= self.bytes,
        }
    }

    /// Whether the bytes are on the whole likelier than random ones.
    pub fn is_fluent(&self) -> bool {
        self.bytes >= 8 && self.bits < 7.5 * self.bytes as f32
    }
}

/// The bits that describe a line on its own: by how often it is high, or, if that is shorter, by how seldom it changes.
pub fn line_bits(levels: impl Iterator<Item = bool>) -> f32 {
    let (mut count, mut high, mut changes, mut before) = (0, 0, 0, None);
    for level in levels {
        (count, high) = (count + 1, high + usize::from(level));
        changes += usize::from(before.replace(level) == Some(!level));
    }
    let entropy = |some: usize| {
        let parts = [some, count - some].into_iter().filter(|part| *part > 0);
        parts.map(|part| part as f32 * (count as f32 / part as f32).log2()).sum::<f32>()
    };
    entropy(high).min(entropy(changes.min(count / 2)))
}

/// The cost of each kind of byte after each kind: instruction, data, status read, data read.
/// The second table is for a driver that has been seen to poll.
const KIND_BITS: [[[f32; 4]; 4]; 2] = [
    [[1.0, 1.1, 5.0, 8.0], [3.0, 0.2, 7.0, 10.0], [2.0, 1.5, 1.5, 6.0], [2.0, 3.0, 4.0, 1.0]],
    [[3.0, 3.0, 0.5, 7.0], [5.0, 2.5, 0.4, 9.0], [2.5, 1.5, 1.2, 6.0], [3.0, 4.0, 1.0, 2.0]],
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Lower,
    Upper,
    Digit,
    Space,
    Sign,
    Glyph,
    /// Kana, Cyrillic and the rest of the ROM's upper half.
    High,
    Control,
}

/// Out of about 100: how often each class follows each class, both in the order of [`Class`].
const FOLLOWS: [[f32; 8]; 8] = [
    [72.0, 1.5, 2.0, 15.0, 7.0, 1.0, 1.0, 0.2],
    [38.0, 38.0, 4.0, 12.0, 6.0, 1.0, 1.0, 0.2],
    [5.0, 6.0, 52.0, 15.0, 19.0, 1.0, 2.0, 0.2],
    [22.0, 24.0, 20.0, 26.0, 4.0, 2.0, 2.0, 0.2],
    [10.0, 12.0, 33.0, 30.0, 12.0, 1.5, 1.5, 0.2],
    [4.0, 8.0, 5.0, 20.0, 3.0, 56.0, 4.0, 0.2],
    [10.0, 14.0, 3.0, 12.0, 3.0, 3.0, 55.0, 0.2],
    [10.0, 15.0, 10.0, 10.0, 10.0, 10.0, 10.0, 25.0],
];

/// Out of about 1000, from `a` to `z`.
const LETTERS: [f32; 26] = [
    78.0, 18.0, 36.0, 40.0, 118.0, 20.0, 20.0, 34.0, 68.0, 3.0, 9.0, 52.0, 34.0, 64.0, 74.0, 30.0, 2.0, 64.0, 62.0,
    84.0, 32.0, 13.0, 17.0, 5.0, 16.0, 3.0,
];

/// A character code's class, and its weight within that.
fn character(code: u8) -> (Class, f32) {
    match code {
        b'a'..=b'z' => (Class::Lower, LETTERS[usize::from(code - b'a')]),
        b'A'..=b'Z' => (Class::Upper, LETTERS[usize::from(code - b'A')] + 15.0),
        b'0'..=b'9' => (Class::Digit, [2.5, 2.0, 1.6].get(usize::from(code - b'0')).copied().unwrap_or(1.0)),
        b' ' => (Class::Space, 1.0),
        b'.' | b':' => (Class::Sign, 24.0),
        b',' | b'!' | b'-' | b'%' | b'/' | b'=' => (Class::Sign, 8.0),
        0x21..=0x7F => (Class::Sign, 1.0),
        0..=7 => (Class::Glyph, 1.0),
        0xDF | 0xFF => (Class::High, 20.0),
        0xA0.. => (Class::High, 1.0),
        _ => (Class::Control, 1.0),
    }
}

/// Out of about 1000.
fn instruction(byte: u8) -> f32 {
    match byte {
        0x80 | 0xC0 => 110.0,
        0x01 | 0x0C => 80.0,
        0x06 | 0x28 | 0x38 => 55.0,
        0x94 | 0xD4 | 0x02 | 0x08 | 0x30 | 0x18 => 20.0,
        0x0E | 0x0F | 0x33 | 0x32 | 0x40 | 0x1C | 0x90 | 0xD0 => 9.0,
        0x81..=0x8F | 0xC1..=0xCF => 4.5,
        0x48 | 0x50 | 0x58 | 0x60 | 0x68 | 0x70 | 0x78 => 3.5,
        0x03..=0x05 | 0x07 | 0x0D | 0x10 | 0x14 | 0x20 | 0x2C | 0x3C => 2.5,
        0x91..=0xA7 | 0xD1..=0xE7 => 1.0,
        _ => 0.06,
    }
}

/// The costs in bits.
struct Odds {
    instructions: [f32; 256],
    classes: [Class; 256],
    /// By the class of the character before.
    text: [[f32; 256]; 8],
}

static ODDS: LazyLock<Odds> = LazyLock::new(|| {
    let all_instructions: f32 = (0..=255).map(instruction).sum();
    let mut totals = [0.0; 8];
    (0..=255).map(character).for_each(|(class, weight)| totals[class as usize] += weight);
    let text = FOLLOWS.map(|follows| {
        std::array::from_fn(|code| {
            let (class, weight) = character(code as u8);
            -(follows[class as usize] / 100.0 * weight / totals[class as usize]).log2()
        })
    });
    Odds {
        instructions: std::array::from_fn(|byte| (all_instructions / instruction(byte as u8)).log2()),
        classes: std::array::from_fn(|code| character(code as u8).0),
        text,
    }
});
