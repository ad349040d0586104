//! The worked example of docs/fills.md: rows of chevrons.
//! It is compiled only for its tests, one of which keeps that page in step with it.

use super::area::{Fill, FillArea};
use crate::filament::path::Path;
use crate::geometry::Point;

pub const FILL: Fill = Fill {
    lay,
    // The air between two rows.
    pore: |area| step(area) - area.bead().width,
    follows_density: true,
    follows_height: false,
};

/// Lines that slant by 45° are √2 times as long as straight ones, so they lie that much farther
/// apart.
fn step(area: &FillArea) -> f64 {
    area.pitch * std::f64::consts::SQRT_2
}

fn lay(area: &FillArea) -> Vec<Path> {
    let axes = area.axes(area.angle());
    let step = step(area);
    let chevrons = |row: f64| {
        let corner = |column: f64| Point::new(column, row + column.rem_euclid(2.0)) * step;
        axes.curve(axes.columns(step).map(corner), area.bead().width)
    };
    area.clip_and_link(axes.rows(step).map(chevrons), step)
}

#[test]
fn chevrons_lay_the_density_of_their_pitch() {
    use super::input::{FillSettings, LayerInput, ObjectExtent, Raster};
    use super::porosity::covered_area;
    use crate::geometry::{Bounds, Region};
    use crate::section::Bead;

    let areas = [Region::rectangle(Bounds { min: Point::ZERO, max: Point::splat(200.0) })];
    let bead = Bead::new(0.45, 0.2);
    let layer = LayerInput {
        settings: &FillSettings::of(&Default::default()),
        bead,
        is_base: false,
        raster: Raster { angle: 45.0, stagger: 0.0 },
        z: None,
        areas: &areas,
    };
    let paths = (FILL.lay)(&FillArea {
        region: &areas[0],
        layer: &layer,
        object: &ObjectExtent::new(Point::ZERO, &areas),
        pitch: 5.0 * bead.spacing(),
        once_per_layer: &Default::default(),
    });
    assert!((covered_area(&paths, bead) / areas[0].area() - 0.2).abs() < 0.01);
    assert!(paths.len() < 10, "{} paths", paths.len());
}

#[test]
fn the_docs_show_this_code() {
    let (before_tests, _) = include_str!("example.rs").split_once("\n#[test]").unwrap();
    let (_, code) = before_tests.split_once("\n\n").unwrap();
    assert!(include_str!("../../../docs/fills.md").contains(code));
}
