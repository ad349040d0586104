//! From an object's sections to its image in any layer, which is made when it is asked for.
//!
//! It takes two steps, because supports need what lies between them: `envelope` draws the shape as
//! a whole, and `carve` opens the pores and the drain holes in that.

use super::cells::UnitCell;
use super::hollow::Cavity;
use super::image::Image;
use super::raster::PixelGrid;
use crate::section::bodies::Body;

/// An object with what a resin print takes out of it.
pub struct ResinObject<'a> {
    pub body: &'a Body<'a>,
    /// Set if hollowing is on, even where the object had no room for it.
    pub cavity: Option<Cavity>,
    /// With a cavity, the cells fill only that. Otherwise they make the whole object porous.
    pub cell: Option<&'a UnitCell>,
}

impl ResinObject<'_> {
    /// The object with its pores and drain holes closed: what supports must hold up, and keep clear
    /// of. A cavity that is filled with cells counts as solid.
    pub fn envelope(&self, layer: usize, grid: &PixelGrid) -> Image {
        let whole = grid.draw(self.body.section(layer));
        match self.cavity.as_ref().and_then(|cavity| cavity.at(layer)) {
            Some(space) if self.cell.is_none() => whole.difference(&grid.draw(space)),
            _ => whole,
        }
    }

    /// Opens the pores and the drain holes in a layer's envelope.
    pub fn carve(&self, envelope: Image, layer: usize, grid: &PixelGrid) -> Image {
        let mut image = self.with_pores(envelope, layer, grid);
        for hole in self.cavity.iter().flat_map(|cavity| &cavity.holes) {
            if let Some(opening) = hole.draw(layer, grid) {
                image = image.difference(&opening);
            }
        }
        image
    }

    fn with_pores(&self, envelope: Image, layer: usize, grid: &PixelGrid) -> Image {
        let Some(cell) = self.cell else { return envelope };
        // Cells are counted from the object's own corner, so they move with it.
        let corner = grid.in_pixels(self.body.footprint.min);
        let own_layer = layer.saturating_sub(self.body.lift);
        let Some(cavity) = &self.cavity else { return cell.carve(&envelope, own_layer, corner) };
        let Some(space) = cavity.at(layer) else { return envelope };
        let space = grid.draw(space).cured();
        envelope.difference(&space).union(&cell.carve(&space, own_layer, corner))
    }
}
