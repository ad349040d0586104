// The mandrel that a sleeve is printed on, drawn in place of the bed: a steel cylinder, a little
// longer than the print.

import * as THREE from "three";
import { rgb, SMOOTH } from "./shading";

const STEEL = "#aab3c0";
/** How far the mandrel is drawn beyond each end of the sleeve, in mm. */
const EXTRA_LENGTH = 10;
/** Taken off its radius, in mm, so that it does not show through the facets of the sleeve. */
const UNDERSIZE = 0.2;

const VERTEX = `
uniform vec3 steel;
out vec3 colour;
out vec3 facing;
void main() {
  colour = steel;
  facing = normalMatrix * normal;
  gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
}`;

/** A tube along Y whose top is at the origin. */
export class MandrelView extends THREE.Mesh<THREE.BufferGeometry, THREE.ShaderMaterial> {
  constructor(diameter: number, { min, max }: THREE.Box3) {
    const radius = diameter / 2 - UNDERSIZE;
    const length = max.y - min.y + 2 * EXTRA_LENGTH;
    const tube = new THREE.CylinderGeometry(radius, radius, length, 72);
    super(
      tube.translate(0, (min.y + max.y) / 2, -diameter / 2),
      new THREE.ShaderMaterial({
        uniforms: { steel: { value: rgb(STEEL) } },
        vertexShader: VERTEX,
        fragmentShader: SMOOTH,
      }),
    );
  }

  release(): void {
    this.geometry.dispose();
    this.material.dispose();
  }
}
