//! The image of one part in any layer, made when it is asked for.

use super::cells::Tile;
use super::hollow::Cavity;
use super::image::Image;
use super::screen::Screen;
use crate::section::bodies::Body;

pub struct Solid<'a> {
    pub body: &'a Body<'a>,
    cavity: Cavity,
    tile: Option<&'a Tile>,
    is_hollow: bool,
}

impl<'a> Solid<'a> {
    /// With a cavity, the cells fill only that.
    pub fn new(body: &'a Body<'a>, cavity: Option<Cavity>, tile: Option<&'a Tile>) -> Self {
        Self { body, is_hollow: cavity.is_some(), cavity: cavity.unwrap_or_default(), tile }
    }

    /// The part with its pores and drain holes closed: what supports must hold up, and keep clear of.
    pub fn envelope(&self, layer: usize, screen: &Screen) -> Image {
        let whole = screen.draw(self.body.section(layer));
        match self.cavity.at(layer) {
            Some(cavity) if self.tile.is_none() => whole.difference(&screen.draw(cavity)),
            _ => whole,
        }
    }

    /// Opens the pores and holes in a layer's envelope.
    pub fn carve(&self, envelope: Image, layer: usize, screen: &Screen) -> Image {
        let corner = screen.locate(self.body.footprint.min);
        let cells = |tile: &Tile, target: &Image| tile.carve(target, layer.saturating_sub(self.body.lift), corner);
        let porous = match (self.tile, self.cavity.at(layer)) {
            (Some(tile), _) if !self.is_hollow => cells(tile, &envelope),
            (Some(tile), Some(cavity)) => {
                let space = screen.draw(cavity).cured();
                envelope.difference(&space).union(&cells(tile, &space))
            }
            _ => envelope,
        };
        let bores = self.cavity.holes.iter().filter_map(|hole| hole.draw(layer, screen));
        bores.fold(porous, |image, bore| image.difference(&bore))
    }
}
