import type { Deviation, PlacedModel } from "beadwork";
import * as THREE from "three";
import { DEVIATION_RAMP, DEVIATION_RANGE, ROLES } from "../state/colours";
import { MeshBuffers } from "./mesh-buffers";
import { LIGHT, rgb } from "./shading";

const OUTSIDE = "#e0245e";
/** Higher than any machine, in mm. */
const ALL = 1e9;
const COLOURS = {
  plain: "#f59a52",
  unselected: "#cdbba7",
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
out vec3 placed;
out vec3 seen;
void main() {
  placed = (modelMatrix * vec4(position, 1.0)).xyz;
  #ifdef TINTED
    float place = clamp(0.5 + 0.5 * deviation / float(${DEVIATION_RANGE}), 0.0, 1.0) * float(ramp.length() - 1);
    colour = mix(ramp[int(floor(place))], ramp[int(ceil(place))], fract(place));
  #else
    colour = plain;
  #endif
  seen = (viewMatrix * vec4(placed, 1.0)).xyz;
  gl_Position = projectionMatrix * vec4(seen, 1.0);
}`;

const FRAGMENT = `${LIGHT}
uniform vec3 outside;
uniform vec3 middle;
uniform vec3 reach;
uniform bool isRound;
uniform float built;
in vec3 colour;
in vec3 placed;
in vec3 seen;
void main() {
  vec3 away = abs(placed - middle) - 0.01;
  bool fits = all(lessThan(away, reach)) && !(isRound && length(away.xy) > min(reach.x, reach.y));
  vec3 shown = placed.z > built ? vec3(0.72) : colour;
  gl_FragColor = lit(fits || reach.x == 0.0 ? shown : outside, normalize(cross(dFdx(seen), dFdy(seen))));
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
    reach: { value: new THREE.Vector3() },
    isRound: { value: false },
    built: { value: ALL },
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
      ...("distances" in model ? [{ name: "deviation", values: model.distances, perVertex: 1 }] : []),
    ]);
    this.geometry.boundingBox = new THREE.Box3(new THREE.Vector3(...min), new THREE.Vector3(...max));
    this.geometry.boundingSphere = this.geometry.boundingBox.getBoundingSphere(new THREE.Sphere());
  }

  setVolume({ box, isRound }: BuildVolume): void {
    box.getCenter(this.#uniforms.middle.value);
    box.getSize(this.#uniforms.reach.value).divideScalar(2);
    this.#uniforms.isRound.value = isRound;
  }

  /** Greys out what is above a height. */
  setBuilt(height = ALL): void {
    this.#uniforms.built.value = height;
  }

  setLook(look: keyof typeof COLOURS): void {
    this.#uniforms.plain.value = rgb(COLOURS[look]);
  }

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
