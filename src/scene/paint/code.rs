//! Reads and writes the code of a painted triangle, as a 3MF holds it.
//!
//! The hexadecimal digits go through the tree from its root, and are read from the right. The low
//! two bits of a digit count the sides that are split. If any are, the high two are the apex, and
//! the pieces follow, the last one first. If none is, they are the state. A state of 3 goes on in
//! the next digit, which is added to it, and so on for as long as that digit is F.

use super::messages;
use super::painting::Painting;
use super::tree::{Leaf, Tree, UNPAINTED};
use crate::message::Result;

/// Of splits within splits. Thirty would take a side of a metre below a micrometre.
const DEEPEST: usize = 128;
const LONG_STATE: u32 = 3;
const GOES_ON: u32 = 15;

impl Painting {
    /// The pieces of its triangles that are painted.
    pub(crate) fn leaves(&self) -> Result<Vec<Leaf>> {
        let mut leaves = Vec::new();
        for triangle in self.triangles() {
            let corners = triangle.corners.map(|corner| corner.as_dvec3());
            read(&triangle.code)?.add_leaves(corners, &mut leaves);
        }
        Ok(leaves)
    }
}

/// Refuses a code that is not one whole tree.
pub fn check_code(code: &str) -> Result<()> {
    read(code).map(drop)
}

/// An empty code is a triangle without paint.
pub fn read(code: &str) -> Result<Tree> {
    if code.is_empty() {
        return Ok(Tree::Leaf(UNPAINTED));
    }
    let mut digits = code.chars();
    let tree = read_tree(&mut digits, 0)?;
    if digits.next().is_some() {
        return Err(messages::code_too_long());
    }
    Ok(tree)
}

fn next_digit(digits: &mut std::str::Chars) -> Result<u32> {
    let digit = digits.next_back().ok_or_else(messages::code_cut_off)?;
    digit.to_digit(16).ok_or_else(messages::code_not_hexadecimal)
}

fn read_tree(digits: &mut std::str::Chars, depth: usize) -> Result<Tree> {
    let digit = next_digit(digits)?;
    let split_sides = digit & 3;
    let high_bits = digit >> 2;
    if split_sides == 0 {
        let mut state = high_bits;
        let mut goes_on = state == LONG_STATE;
        while goes_on {
            let more = next_digit(digits)?;
            state = state.saturating_add(more);
            goes_on = more == GOES_ON;
        }
        return Ok(Tree::Leaf(state));
    }

    if depth == DEEPEST {
        return Err(messages::code_too_deep(DEEPEST));
    } else if high_bits == 3 {
        return Err(messages::code_has_fourth_side());
    }
    let mut pieces = Vec::with_capacity(split_sides as usize + 1);
    for _ in 0..=split_sides {
        pieces.push(read_tree(digits, depth + 1)?);
    }
    pieces.reverse();
    Ok(Tree::Split { apex: high_bits as usize, pieces })
}

pub fn write(tree: &Tree) -> String {
    let mut digits = Vec::new();
    if *tree != Tree::Leaf(UNPAINTED) {
        write_tree(tree, &mut digits);
    }
    digits.into_iter().rev().map(|digit| char::from(b"0123456789ABCDEF"[digit as usize])).collect()
}

fn write_tree(tree: &Tree, digits: &mut Vec<u32>) {
    match tree {
        Tree::Leaf(state) => {
            digits.push(state.min(&LONG_STATE) << 2);
            if let Some(more) = state.checked_sub(LONG_STATE) {
                digits.extend((0..more / GOES_ON).map(|_| GOES_ON));
                digits.push(more % GOES_ON);
            }
        }
        Tree::Split { apex, pieces } => {
            digits.push((apex << 2 | (pieces.len() - 1)) as u32);
            for piece in pieces.iter().rev() {
                write_tree(piece, digits);
            }
        }
    }
}
