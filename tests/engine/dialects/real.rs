//! Projects that other people saved. The right values are what their entries state.

use super::*;
use beadwork::VolumeKind;

#[test]
#[ignore = "needs BEADWORK_CORPUS"]
fn real_projects_have_their_plates_volumes_and_settings() {
    let keychain = scene(&corpus("projects/bambu-painted-two-plates.3mf"));
    assert_eq!(
        (keychain.source, keychain.plates[0].name.as_str()),
        (Some("Bambu Studio"), "plate-1")
    );
    let volumes = |plate: usize| &keychain.plates[plate].objects[0].volumes;
    assert_eq!([volumes(0).len(), volumes(1).len()], [9, 10]);
    assert!(
        volumes(0)[1].filament == Some(1) && volumes(0)[2].paint.colours.triangles().len() == 30
    );

    let cube = scene(&corpus("projects/orca-modifier-group.3mf"));
    let modifier = &cube.plates[0].objects[0].volumes[1];
    assert_eq!((modifier.kind, modifier.model.name()), (VolumeKind::Modifier, "Generic-Cylinder"));
    assert_eq!((cube.source, &cube.settings["layerHeight"]), (Some("OrcaSlicer"), &json!(0.06)));

    let hanger = scene(&corpus("projects/prusa-objects.3mf"));
    assert_eq!(hanger.settings["infill"], json!({"density": 15, "pattern": "grid", "angle": 45}));
    assert_eq!(said(&hanger), "");
}
