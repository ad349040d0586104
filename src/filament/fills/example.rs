//! The worked example of docs/fills.md.

use super::{Field, Fill};
use crate::filament::path::Path;
use crate::geometry::Point;

pub const FILL: Fill =
    Fill { lay, pore: |field| step(field) - field.bead().width, follows_density: true, follows_height: false };

/// Lines that slant by 45° are √2 times as long as straight ones, so they lie that much farther apart.
fn step(field: &Field) -> f64 {
    field.pitch * std::f64::consts::SQRT_2
}

fn lay(field: &Field) -> Vec<Path> {
    let (axes, step) = (field.axes(field.angle()), step(field));
    let chevrons = |row: f64| {
        let corner = |column: f64| Point::new(column, row + column.rem_euclid(2.0)) * step;
        axes.curve(axes.columns(step).map(corner), field.bead().width)
    };
    field.weave(axes.rows(step).map(chevrons), step)
}

#[test]
fn chevrons_lay_the_density_of_their_pitch() {
    use crate::geometry::{Bounds, Region};
    use crate::section::Bead;

    let areas = [Region::rectangle(Bounds { min: Point::ZERO, max: Point::splat(200.0) })];
    let bead = Bead::new(0.45, 0.2);
    let layer = super::LayerInput {
        settings: &super::FillSettings::of(&Default::default()),
        bead,
        is_base: false,
        raster: super::Raster { angle: 45.0, stagger: 0.0 },
        z: None,
        areas: &areas,
    };
    let frame = &super::Frame::new(Point::ZERO, &areas);
    let pitch = 5.0 * bead.spacing();
    let paths = (FILL.lay)(&Field { area: &areas[0], layer: &layer, frame, pitch, shared: &Default::default() });
    assert!((super::covered(&paths, bead) / areas[0].area() - 0.2).abs() < 0.01);
    assert!(paths.len() < 10, "{} paths", paths.len());
}

#[test]
fn the_docs_show_this_code() {
    let code = include_str!("example.rs").split("\n#[test]").next().unwrap().split_once("\n\n").unwrap().1;
    assert!(include_str!("../../../docs/fills.md").contains(code));
}
