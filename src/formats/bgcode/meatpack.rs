//! MeatPack, in which PrusaSlicer stores G-code before it compresses it: packed bytes to text.

// MeatPack's commands, each of which follows two bytes of 0xFF.
const ENABLE_PACKING: u8 = 251;
const DISABLE_PACKING: u8 = 250;
const RESET: u8 = 249;
const ENABLE_NO_SPACES: u8 = 247;
const DISABLE_NO_SPACES: u8 = 246;
/// The half of a byte that stands for a line feed.
const LINE_FEED_CODE: u8 = 12;

/// Two common characters to a byte, low half first. A half of 15 stands for a whole byte that
/// follows. The modes carry on from one block to the next.
#[derive(Default)]
pub struct MeatPack {
    packing: bool,
    /// Spaces are then left out of moves, and their code stands for E.
    no_spaces: bool,
    /// The present line is a G command, and its comment has not begun.
    in_move: bool,
}

impl MeatPack {
    /// Appends the text of one block.
    pub fn unpack(&mut self, mut data: &[u8], gcode: &mut Vec<u8>) {
        while let Some(&byte) = data.split_off_first() {
            if byte == 0xFF
                && let [0xFF, command, rest @ ..] = data
            {
                data = rest;
                match *command {
                    ENABLE_PACKING => self.packing = true,
                    DISABLE_PACKING | RESET => self.packing = false,
                    ENABLE_NO_SPACES => self.no_spaces = true,
                    DISABLE_NO_SPACES => self.no_spaces = false,
                    _ => {}
                }
            } else if !self.packing {
                self.put(byte, gcode);
            } else {
                for half in [byte & 15, byte >> 4] {
                    let letters =
                        if self.no_spaces { b"0123456789.E\nGX" } else { b"0123456789. \nGX" };
                    let Some(&letter) =
                        letters.get(usize::from(half)).or_else(|| data.split_off_first())
                    else {
                        return;
                    };
                    self.put(letter, gcode);
                    // Every line starts on a new byte.
                    if half == LINE_FEED_CODE {
                        break;
                    }
                }
            }
        }
    }

    /// Puts the spaces back, for people to read.
    fn put(&mut self, letter: u8, gcode: &mut Vec<u8>) {
        match gcode.last() {
            None | Some(b'\n') => self.in_move = letter == b'G',
            Some(last) if self.in_move && letter.is_ascii_uppercase() && *last != b' ' => {
                gcode.push(b' ')
            }
            _ => self.in_move &= letter != b';',
        }
        gcode.push(letter);
    }
}
