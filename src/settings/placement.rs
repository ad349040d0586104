//! Where a model stands on the bed, and how it is scaled and turned. The pose is kept apart from
//! the place, because a part that is only moved need not be planned again.

use glam::{DAffine3, DQuat, DVec3, EulerRot};

group! {
    /// A model is scaled, mirrored, turned about X, Y and Z in that order, centred, stood on the
    /// bed and then moved.
    Placement {
        /// Distance to the right of the bed's centre.
        "Move X" x: f64 = 0.0, -2000..=2000 "mm";
        /// Distance behind the bed's centre.
        "Move Y" y: f64 = 0.0, -2000..=2000 "mm";
        /// How far the model is lowered into the bed. What lies below the bed is not printed.
        "Sink into the bed" sink: f64 = 0.0, 0..=2000 "mm";
        /// Turn about the left-to-right axis.
        "Rotate X" rotate_x: f64 = 0.0, -360..=360 "°";
        /// Turn about the front-to-back axis.
        "Rotate Y" rotate_y: f64 = 0.0, -360..=360 "°";
        /// Turn on the bed.
        "Rotate Z" rotate_z: f64 = 0.0, -360..=360 "°";
        /// 2540 turns inches into millimetres, and 100000 metres.
        "Scale" scale: f64 = 100.0, 0.001..=1000000 "%";
        /// Stretches the model along its own X axis, as to make up for shrinkage.
        "Stretch X" scale_x: f64 = 100.0, 1..=10000 "%";
        /// Stretches it along its own Y axis.
        "Stretch Y" scale_y: f64 = 100.0, 1..=10000 "%";
        /// Stretches it along its own Z axis.
        "Stretch Z" scale_z: f64 = 100.0, 1..=10000 "%";
        /// Swaps the model's own left and right.
        "Mirror X" mirror_x: bool = false;
        /// Swaps its front and back.
        "Mirror Y" mirror_y: bool = false;
        /// Swaps its top and bottom.
        "Mirror Z" mirror_z: bool = false;
    }
}

impl Placement {
    /// The scaling, mirroring and turning, about the origin of the model's file.
    pub(crate) fn pose(&self) -> DAffine3 {
        let x = self.rotate_x.to_radians();
        let y = self.rotate_y.to_radians();
        let z = self.rotate_z.to_radians();
        let rotation = DQuat::from_euler(EulerRot::ZYX, z, y, x);
        DAffine3::from_scale_rotation_translation(self.stretch(), rotation, DVec3::ZERO)
    }

    /// The factor along each of the model's axes. It is negative where the model is mirrored.
    pub(crate) fn stretch(&self) -> DVec3 {
        let sign = |is_mirrored: bool| if is_mirrored { -1.0 } else { 1.0 };
        let signs = DVec3::new(sign(self.mirror_x), sign(self.mirror_y), sign(self.mirror_z));
        let percent = DVec3::new(self.scale_x, self.scale_y, self.scale_z);
        percent / 100.0 * (self.scale / 100.0) * signs
    }
}
