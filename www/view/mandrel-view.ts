import * as THREE from "three";
import { rgb, SMOOTH } from "./shading";

const STEEL = "#aab3c0";
/**
 * How far, in mm, the mandrel is drawn beyond the sleeve, and inside it, so as not to show through
 * its facets.
 */
const OVERHANG = 10;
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
    super(
      new THREE.CylinderGeometry(radius, radius, max.y - min.y + 2 * OVERHANG, 72).translate(
        0,
        (min.y + max.y) / 2,
        -diameter / 2,
      ),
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
