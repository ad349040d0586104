//! Air ducts, reliefs, and sleeves as solids.

use crate::common::sleeve::*;
use crate::common::*;
use beadwork::{ErrorCode, Model};
use glam::DVec3;
use std::collections::HashSet;
use std::f64::consts::PI;

/// Rows of cells that reach past a sleeve from Y = 10 to Y = 34.
const ROWS: usize = 360;

fn ducted(ducts: Value, angles: Value) -> Value {
    json!({"diameter": 16, "length": 24, "thickness": 3.2, "ducts": ducts, "infill": {"angles": angles}})
}

/// The cells, as layer, row and column, that air reaches from one without leaving the sleeve's outline.
fn blow(sleeve: &Sleeve, inlet: [usize; 3]) -> HashSet<[usize; 3]> {
    let plastic: Vec<_> = (1..=16).map(|layer| sleeve.plastic(layer, ROWS)).collect();
    let columns = plastic[0][0].len();
    let (mut air, mut front) = (HashSet::new(), vec![inlet]);
    while let Some(cell @ [layer, row, column]) = front.pop() {
        if layer < 16
            && (102..=338).contains(&row)
            && !plastic[layer][row][column]
            && air.insert(cell)
        {
            front.extend([
                [layer + 1, row, column],
                [layer.wrapping_sub(1), row, column],
                [layer, row + 1, column],
                [layer, row - 1, column],
            ]);
            front.extend([1, columns - 1].map(|step| [layer, row, (column + step) % columns]));
        }
    }
    air
}

#[test]
fn air_gets_from_the_inlet_to_every_outlet_and_nowhere_else() {
    // The circumference is 503 cells. The rings lie at Y = 16 and 28, and the channels in layers 5 to 10.
    let ducts = json!({"axial": 2, "circumferential": 2, "radial": 3, "radialAngle": 30});
    let mut from_mandrel = ducts.clone();
    from_mandrel["inlet"] = "mandrel".into();
    for (ducts, angles, inlet) in [
        (ducts.clone(), json!([0, 45]), [7, 102, 0]),
        (ducts, json!([90, 20]), [7, 102, 0]),
        (from_mandrel, json!([0]), [0, 160, 0]),
    ] {
        let air = blow(&Sleeve::of(ducted(ducts, angles)), inlet);
        let outlets: Vec<[usize; 2]> = [160, 280]
            .into_iter()
            .flat_map(|row| [42, 210, 377].map(|column| [row, column]))
            .collect();
        assert!(outlets.iter().all(|&[row, column]| air.contains(&[15, row, column])));

        let in_outlet = |row: usize, column: usize| {
            outlets.iter().any(|at| row.abs_diff(at[0]) <= 8 && column.abs_diff(at[1]) <= 8)
        };
        let in_axial =
            |column: usize| [0, 251, 503].iter().any(|&at: &usize| column.abs_diff(at) <= 15);
        let in_duct = |&[layer, row, column]: &[usize; 3]| match layer {
            // The first layer of floor and roof may have pockets, which the second shuts.
            4..=11 => {
                row.abs_diff(160) <= 16 || row.abs_diff(280) <= 16 || in_axial(column) && row <= 296
            }
            12.. => in_outlet(row, column),
            _ => inlet[0] == 0 && row.abs_diff(160) <= 8 && in_axial(column),
        };
        assert_eq!(air.iter().find(|cell| !in_duct(cell)), None);
    }
}

#[test]
fn a_sleeve_comes_back_as_a_watertight_tube_with_its_ducts() {
    let tube = PI * (11.2 * 11.2 - 8.0 * 8.0) * 24.0;
    // One ring at a radius of 9.6 mm, 10.5 mm of axial duct to it, and two outlets: two tunnels beside the bore.
    let ducts = 2.0 * PI * 9.6 * 3.0 * 1.2 + 10.5 * 3.6 + 2.0 * PI * 0.75 * 0.75;
    for (design, volume, tunnels) in [
        (json!({}), tube, 1),
        (json!({"axial": 1, "circumferential": 1, "radial": 2}), tube - ducts, 4),
    ] {
        let gcode = try_sleeve(ducted(design, json!([0, 45])), None).unwrap().print.file;
        let model = Model::read(
            &try_decode(&gcode, json!({"output": "stl"})).unwrap().file.unwrap(),
            "solid",
        )
        .unwrap();
        let mesh = model.mesh();
        assert!(model.warnings().is_empty(), "{:?}", model.warnings());
        assert_within_percent(
            (0..mesh.triangles.len())
                .map(|triangle| mesh.volume_under(triangle, DVec3::ZERO))
                .sum(),
            volume,
            1.0,
        );
        assert_eq!(mesh.vertices.len() as i64 - mesh.triangles.len() as i64 / 2, 2 - 2 * tunnels);
    }
}

fn plain(relief: Value) -> Value {
    json!({"diameter": 16, "length": 24, "thickness": 1, "relief": relief})
}

#[test]
fn a_model_is_wrapped_at_its_own_size_and_grows_with_the_radius() {
    let sleeve =
        Sleeve::with_relief(plain(json!({})), Some(&Shape::block(30.0, 10.0, 2.0).binary_stl()));
    assert_eq!(sleeve.printed.summary.layers, 15);
    for layer in [6, 15] {
        let width = 30.0 * sleeve.girth(layer) / sleeve.girth(6);
        assert_within_percent(
            sleeve.layer(layer).iter().map(|bead| bead.volume()).sum(),
            width * 10.0 * 0.2,
            2.0,
        );
        assert_within_percent(
            sleeve.plastic(layer, ROWS)[220].iter().filter(|&&plastic| plastic).count() as f64,
            30.0 * 16.0 / 18.0 / CELL,
            1.0,
        );
    }
    let error = try_sleeve(plain(json!({})), Some(&Shape::block(70.0, 10.0, 2.0).binary_stl()))
        .unwrap_err();
    assert!(error.code == ErrorCode::DoesNotFit && error.message.contains("relief.scale"));
}

#[test]
fn a_relief_that_fills_the_surface_has_no_wall_at_the_seam() {
    let sleeve = Sleeve::with_relief(
        plain(json!({"fill": true})),
        Some(&Shape::block(5.0, 5.0, 0.6).binary_stl()),
    );
    assert!(
        sleeve
            .layer(7)
            .iter()
            .all(|bead| !bead.role.contains("erimeter") || bead.from.y == bead.to.y)
    );
    let holes =
        sleeve.plastic(7, ROWS)[102..338].iter().flatten().filter(|&&plastic| !plastic).count();
    assert!(holes < 300, "{holes} of 118,000 cells");
}

#[test]
fn an_image_rises_where_it_is_bright() {
    // White at the top left, half grey at the bottom right.
    let pixels: Vec<u8> =
        (0..1600).map(|at| [[255, 0], [0, 128]][at / 800][at % 40 / 20]).collect();
    let mut png = Vec::new();
    png::Encoder::new(&mut png, 40, 40).write_header().unwrap().write_image_data(&pixels).unwrap();
    let heights = |relief: Value| {
        let sleeve = Sleeve::with_relief(plain(relief), Some(&png));
        let layers: Vec<_> =
            (6..=sleeve.printed.summary.layers).map(|layer| sleeve.plastic(layer, ROWS)).collect();
        [(280, 125), (280, 375), (160, 125), (160, 375)]
            .map(|(row, column)| layers.iter().filter(|plastic| plastic[row][column]).count())
    };
    assert_eq!(heights(json!({"fill": true, "height": 0.8})), [4, 0, 0, 2]);
    assert_eq!(heights(json!({"fill": true, "height": 0.8, "mirror": true})), [0, 4, 2, 0]);
    assert_eq!(heights(json!({"fill": true, "height": 0.8, "invert": true})), [0, 4, 4, 2]);
    assert_eq!(
        try_sleeve(plain(json!({})), Some(&png[..60])).unwrap_err().code,
        ErrorCode::MalformedFile
    );
}
