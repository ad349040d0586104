//! What the two line-based formats, ASCII STL and OBJ, share.

use super::messages;
use crate::io::text;
use crate::message::{Failure, Message};
use glam::Vec3;

/// The next three words as a point.
pub fn point<'a>(words: &mut impl Iterator<Item = &'a [u8]>) -> Option<Vec3> {
    let mut coordinate = || text::number(words.next()?);
    Some(Vec3::new(coordinate()?, coordinate()?, coordinate()?))
}

/// The error for a line that cannot be read. If it is the file's last, the file was cut off.
pub fn bad_line(file: &[u8], number: u32, line: &[u8], fault: Message) -> Failure {
    if text::lines(file.trim_ascii_end()).count() <= number as usize {
        return messages::cut_off_in_line(number);
    }
    messages::bad_line(&text::excerpt(line), number, fault)
}
