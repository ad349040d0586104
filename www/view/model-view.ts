import type { PlacedModel } from "beadwork";
import * as THREE from "three";
import { FACETED, rgb } from "./shading";

const PLAIN = "#f59a52";
const OUTSIDE = "#e0245e";

const VERTEX = `
uniform vec3 plain;
uniform vec3 outside;
uniform vec3 room;
out vec3 colour;
out vec3 seen;
void main() {
  vec4 placed = modelMatrix * vec4(position, 1.0);
  bool fits = all(greaterThan(placed.xyz, vec3(-0.01))) && all(lessThan(placed.xyz, room + 0.01));
  colour = fits ? plain : outside;
  seen = (viewMatrix * placed).xyz;
  gl_Position = projectionMatrix * vec4(seen, 1.0);
}`;

/** A mesh on the bed. What lies outside the machine is red. */
export class ModelView extends THREE.Mesh<THREE.BufferGeometry, THREE.ShaderMaterial> {
  readonly #room = new THREE.Vector3().setScalar(1e9);

  constructor({ positions, indices, min, max }: PlacedModel) {
    super(new THREE.BufferGeometry());
    const uniforms = { plain: { value: rgb(PLAIN) }, outside: { value: rgb(OUTSIDE) }, room: { value: this.#room } };
    this.material = new THREE.ShaderMaterial({
      uniforms,
      vertexShader: VERTEX,
      fragmentShader: FACETED,
      side: THREE.DoubleSide,
    });
    this.geometry.setAttribute("position", new THREE.BufferAttribute(positions, 3));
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
