import type { Deviation, PlacedModel } from "beadwork";
import * as THREE from "three";
import { DEVIATION_RAMP, DEVIATION_RANGE } from "./colours";
import { blend, FACETED, rgb } from "./shading";

const PLAIN = "#f59a52";
const OUTSIDE = "#e0245e";

const VERTEX = `
in vec3 tint;
uniform vec3 plain;
uniform vec3 outside;
uniform vec3 room;
out vec3 colour;
out vec3 seen;
void main() {
  vec4 placed = modelMatrix * vec4(position, 1.0);
  bool fits = room.x == 0.0 || all(greaterThan(placed.xyz, vec3(-0.01))) && all(lessThan(placed.xyz, room + 0.01));
  #ifdef TINTED
    colour = tint;
  #else
    colour = fits ? plain : outside;
  #endif
  seen = (viewMatrix * placed).xyz;
  gl_Position = projectionMatrix * vec4(seen, 1.0);
}`;

function tints(distances: Float32Array): Float32Array {
  const shades = Array.from({ length: 101 }, (_, shade) => blend(DEVIATION_RAMP, shade / 100));
  const all = new Float32Array(3 * distances.length);
  distances.forEach((distance, vertex) => {
    all.set(shades[Math.round(50 + 50 * THREE.MathUtils.clamp(distance / DEVIATION_RANGE, -1, 1))] ?? [], 3 * vertex);
  });
  return all;
}

/** A mesh on the bed. What lies outside the machine is red. */
export class ModelView extends THREE.Mesh<THREE.BufferGeometry, THREE.ShaderMaterial> {
  /** Zero while there is no machine to fit. */
  readonly #room = new THREE.Vector3();

  constructor(model: PlacedModel | Deviation) {
    super(new THREE.BufferGeometry());
    const { positions, indices, min, max } = model;
    const uniforms = { plain: { value: rgb(PLAIN) }, outside: { value: rgb(OUTSIDE) }, room: { value: this.#room } };
    this.material = new THREE.ShaderMaterial({
      uniforms,
      vertexShader: VERTEX,
      fragmentShader: FACETED,
      side: THREE.DoubleSide,
    });
    this.geometry.setAttribute("position", new THREE.BufferAttribute(positions, 3));
    if ("distances" in model) {
      this.material.defines = { TINTED: true };
      this.geometry.setAttribute("tint", new THREE.BufferAttribute(tints(model.distances), 3));
    }
    this.geometry.setIndex(new THREE.BufferAttribute(indices, 1));
    this.geometry.boundingBox = new THREE.Box3(new THREE.Vector3(...min), new THREE.Vector3(...max));
    this.geometry.boundingSphere = this.geometry.boundingBox.getBoundingSphere(new THREE.Sphere());
  }

  setRoom(size: [number, number, number]): void {
    this.#room.set(...size);
  }

  bounds(): THREE.Box3 {
    return (this.geometry.boundingBox as THREE.Box3).clone();
  }

  release(): void {
    this.geometry.dispose();
    this.material.dispose();
  }
}
