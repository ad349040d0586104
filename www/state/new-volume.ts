// A first size and place for a box, a cylinder or a ball that is added to a part. They are chosen
// on the bed, where the user sees the part, and then taken into the coordinates of its file.

import type { PlacedPart, VolumeKeys, VolumeKind, VolumeShape } from "beadwork";

/** How far a volume that is not solid stands out of the part, so that it is seen, in mm. */
const OVERSHOOT = 1;

const degrees = (radians: number): number => Number(((radians * 180) / Math.PI).toFixed(3)) + 0;

/** The turn in the file that stands a shape upright on the bed. It undoes the part's own. */
function upright({ placement }: PlacedPart): VolumeKeys {
  const { rotateX, rotateY, rotateZ, mirrorX, mirrorY, mirrorZ } = placement;
  const mirror = new DOMMatrix().scale(mirrorX ? -1 : 1, mirrorY ? -1 : 1, mirrorZ ? -1 : 1);
  const turn = new DOMMatrix().rotate(rotateX, rotateY, rotateZ);
  const { m11, m12, m13, m21, m22, m23, m33 } = mirror.multiply(turn.inverse()).multiply(mirror);
  const level = Math.hypot(m11, m12);
  // At a quarter turn about Y, the other two turns are about one axis.
  const angles = {
    rotateX: degrees(level < 1e-6 ? 0 : Math.atan2(m23, m33)),
    rotateY: degrees(Math.atan2(-m13, level)),
    rotateZ: degrees(level < 1e-6 ? Math.atan2(-m21, m22) : Math.atan2(m12, m11)),
  };
  return Object.fromEntries(Object.entries(angles).filter(([, angle]) => angle !== 0));
}

/**
 * A solid stands on the bed and reaches a little into the part's right side. Any other kind goes
 * through the middle of the part, from below it to above it.
 */
export function newVolume(part: PlacedPart, kind: VolumeKind, shape: VolumeShape): VolumeKeys {
  const { min, max } = part;
  const height = max[2] - min[2];
  const across = Math.min(max[0] - min[0], max[1] - min[1]) / 2;
  const side = across > 2 ? Math.round(across) : across;
  const isSolid = kind === "solid";
  const throughHeight = isSolid ? Math.min(side, height) : height + 2 * OVERSHOOT;
  const tall = shape === "ball" ? side : throughHeight;
  const onBed = isSolid
    ? { x: max[0] + side / 4, z: min[2] + tall / 2 }
    : { z: shape === "ball" ? max[2] : min[2] + height / 2 };

  const toFile = new DOMMatrix(part.matrix).inverse();
  const centre = toFile.transformPoint(onBed);
  const inFile = (direction: DOMPointInit): number => {
    const { x, y, z } = toFile.transformPoint({ ...direction, w: 0 });
    return Math.hypot(x, y, z);
  };
  // A model in metres needs more places.
  const places = 3 + Math.max(0, Math.ceil(-Math.log10(inFile({ z: 1 }))));
  const exact = (value: number): number => Number(value.toFixed(places)) + 0;
  return {
    kind,
    shape,
    x: exact(centre.x),
    y: exact(centre.y),
    z: exact(centre.z),
    sizeX: exact(inFile({ x: side })),
    sizeY: exact(inFile({ y: side })),
    sizeZ: exact(inFile({ z: tall })),
    ...upright(part),
  };
}
