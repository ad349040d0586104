// Draws a mesh: a part, its resin supports, or a rebuilt solid. The shader takes each facet's
// normal from the screen, and colours what is outside the machine or far from the print.

import type { Deviation, PlacedModel } from "beadwork";
import * as THREE from "three";
import { DEVIATION_RAMP, DEVIATION_RANGE, ROLES } from "../state/colours";
import { MeshBuffers } from "./mesh-buffers";
import { LIGHT, rgb } from "./shading";

/** The colour of what does not fit in the machine. */
const OUTSIDE = "#e0245e";
/** Higher than any machine, in mm. */
const ABOVE_ALL = 1e9;
const COLOURS = {
  plain: "#f59a52",
  unselected: "#cdbba7",
  unprinted: "#b4b8bd",
  unprintedSelected: "#858b93",
  colliding: "#b57be0",
  collidingSelected: "#a238f2",
  support: ROLES.support.colour,
};

/** The space that a machine prints in. */
export interface BuildVolume {
  box: THREE.Box3;
  isRound: boolean;
}

const VERTEX = `
in float deviation;
uniform vec3 ramp[${DEVIATION_RAMP.length}];
uniform vec3 plain;
out vec3 colour;
out vec3 onBed;
out vec3 inView;
void main() {
  onBed = (modelMatrix * vec4(position, 1.0)).xyz;
  #ifdef TINTED
    float share = clamp(0.5 + 0.5 * deviation / float(${DEVIATION_RANGE}), 0.0, 1.0);
    float place = share * float(ramp.length() - 1);
    colour = mix(ramp[int(floor(place))], ramp[int(ceil(place))], fract(place));
  #else
    colour = plain;
  #endif
  inView = (viewMatrix * vec4(onBed, 1.0)).xyz;
  gl_Position = projectionMatrix * vec4(inView, 1.0);
}`;

const FRAGMENT = `${LIGHT}
uniform vec3 outside;
uniform vec3 middle;
uniform vec3 halfSize;
uniform bool isRound;
uniform float built;
in vec3 colour;
in vec3 onBed;
in vec3 inView;
void main() {
  vec3 away = abs(onBed - middle) - 0.01;
  bool inCircle = length(away.xy) <= min(halfSize.x, halfSize.y);
  bool fits = all(lessThan(away, halfSize)) && (inCircle || !isRound);
  vec3 shown = onBed.z > built ? vec3(0.72) : colour;
  // What is sunk into the bed is no fault, and is not printed.
  if (onBed.z < -0.01 && halfSize.x > 0.0) {
    shown = vec3(0.72);
    fits = true;
  }
  vec3 facet = normalize(cross(dFdx(inView), dFdy(inView)));
  gl_FragColor = lit(fits || halfSize.x == 0.0 ? shown : outside, facet);
}`;

/** A mesh on the bed. What lies outside the machine is red. */
export class ModelView extends THREE.Mesh<THREE.BufferGeometry, THREE.ShaderMaterial> {
  readonly #buffers: MeshBuffers;
  readonly #uniforms = {
    ramp: { value: DEVIATION_RAMP.flatMap(rgb) },
    plain: { value: rgb(COLOURS.plain) },
    outside: { value: rgb(OUTSIDE) },
    middle: { value: new THREE.Vector3() },
    /** Zero while there is no machine to fit. */
    halfSize: { value: new THREE.Vector3() },
    isRound: { value: false },
    built: { value: ABOVE_ALL },
  };

  constructor(model: PlacedModel | Deviation) {
    super(new THREE.BufferGeometry());
    const { positions, indices, min, max } = model;
    this.material = new THREE.ShaderMaterial({
      uniforms: this.#uniforms,
      vertexShader: VERTEX,
      fragmentShader: FRAGMENT,
      side: THREE.DoubleSide,
    });
    if ("distances" in model) this.material.defines = { TINTED: true };
    this.#buffers = new MeshBuffers(this.geometry, [
      { name: "position", values: positions, perVertex: 3 },
      { name: "index", values: indices, perVertex: 1 },
      ...("distances" in model
        ? [{ name: "deviation", values: model.distances, perVertex: 1 }]
        : []),
    ]);
    this.geometry.boundingBox = new THREE.Box3(
      new THREE.Vector3(...min),
      new THREE.Vector3(...max),
    );
    this.geometry.boundingSphere = this.geometry.boundingBox.getBoundingSphere(new THREE.Sphere());
  }

  /** Without one, nothing is marked as outside. */
  setVolume({ box, isRound }: BuildVolume = { box: new THREE.Box3(), isRound: false }): void {
    box.getCenter(this.#uniforms.middle.value);
    box.getSize(this.#uniforms.halfSize.value).divideScalar(2);
    this.#uniforms.isRound.value = isRound;
  }

  /** Greys out what is above a height. */
  setBuilt(height = ABOVE_ALL): void {
    this.#uniforms.built.value = height;
  }

  setLook(look: keyof typeof COLOURS): void {
    this.#uniforms.plain.value = rgb(COLOURS[look]);
  }

  /** The box round the mesh, where it stands on the bed. */
  bounds(): THREE.Box3 {
    return (this.geometry.boundingBox as THREE.Box3).clone().translate(this.position);
  }

  send(renderer: THREE.WebGLRenderer): boolean {
    return this.#buffers.send(renderer);
  }

  release(): void {
    this.#buffers.release();
    this.geometry.dispose();
    this.material.dispose();
  }
}
