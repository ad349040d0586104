// Draws a toolpath from two textures, 24 bytes a move, with one draw call each for beads, travels and retractions.

import type { Role, Toolpath } from "beadwork";
import * as THREE from "three";
import beadShader from "./bead.vert?raw";
import { type Colouring, RETRACT_COLOUR, TRAVEL_COLOUR, UNRETRACT_COLOUR } from "./colours";
import movesShader from "./moves.glsl?raw";
import retractionShader from "./retraction.vert?raw";
import { blend, DOT, rgb, SMOOTH, UNLIT } from "./shading";
import { BATCH, coarseBead, dot, fineBead, line } from "./templates";
import travelShader from "./travel.vert?raw";

/** Moves in a row of the textures. */
const ROW = 4096;
/** With more moves than this in view, a bead is too small on the screen for its shape to show. */
const FINE_LIMIT = 40_000;

export interface Filter {
  range: [number, number];
  hiddenRoles: ReadonlySet<Role>;
  travels: boolean;
  retractions: boolean;
}

export class ToolpathView extends THREE.Group {
  readonly #toolpath: Toolpath;
  readonly #traits: Uint16Array;
  readonly #palette = new Uint8Array(4 * 256);
  readonly #uniforms;
  readonly #shapes;

  constructor(toolpath: Toolpath) {
    super();
    this.#toolpath = toolpath;
    const { kinds, roles, positions, widths, heights } = toolpath;
    const rows = Math.max(1, Math.ceil(kinds.length / ROW));
    const places = new Float32Array(4 * ROW * rows);
    this.#traits = new Uint16Array(4 * ROW * rows);
    for (let move = 0; move < kinds.length; move++) {
      for (let axis = 0; axis < 3; axis++) places[4 * move + axis] = positions[3 * move + axis] as number;
      places[4 * move + 3] = widths[move] as number;
      this.#traits[4 * move] = 1000 * (heights[move] as number) + 0.5;
      this.#traits[4 * move + 1] = roles[move] as number;
      this.#traits[4 * move + 2] = kinds[move] as number;
    }
    this.#uniforms = {
      places: { value: new THREE.DataTexture(places, ROW, rows, THREE.RGBAFormat, THREE.FloatType) },
      traits: {
        value: new THREE.DataTexture(this.#traits, ROW, rows, THREE.RGBAIntegerFormat, THREE.UnsignedShortType),
      },
      palette: { value: new THREE.DataTexture(this.#palette, 256, 1) },
      firstMove: { value: 0 },
      endMove: { value: 0 },
      hiddenRoles: { value: 0 },
      dotSize: { value: 7 * devicePixelRatio },
      travelColour: { value: rgb(TRAVEL_COLOUR) },
      retractColour: { value: rgb(RETRACT_COLOUR) },
      unretractColour: { value: rgb(UNRETRACT_COLOUR) },
    };
    this.#uniforms.places.value.needsUpdate = true;

    const kindNumbers = Object.fromEntries(toolpath.kindNames.map((kind, index) => [kind.toUpperCase(), `${index}u`]));
    const material = (vertex: string, fragmentShader: string): THREE.ShaderMaterial =>
      new THREE.ShaderMaterial({
        defines: { ROW, BATCH, ...kindNumbers },
        uniforms: this.#uniforms,
        vertexShader: movesShader + vertex,
        fragmentShader,
      });
    this.#shapes = {
      fine: new THREE.Mesh(fineBead(), material(beadShader, SMOOTH)),
      coarse: new THREE.Mesh(coarseBead(), material(beadShader, SMOOTH)),
      travels: new THREE.LineSegments(line(), material(travelShader, UNLIT)),
      retractions: new THREE.Points(dot(), material(retractionShader, DOT)),
    };
    for (const shape of Object.values(this.#shapes)) {
      shape.frustumCulled = false;
      this.add(shape);
    }
  }

  setColouring({ indices, palette, scale }: Colouring): void {
    for (let move = 0; move < indices.length; move++) this.#traits[4 * move + 3] = indices[move] as number;
    for (let place = 0; place < 256; place++) {
      const colour = scale ? blend(palette, place / 255) : rgb(palette[place % palette.length] as string);
      this.#palette.set(
        colour.map((channel) => Math.round(255 * channel)),
        4 * place,
      );
    }
    this.#uniforms.traits.value.needsUpdate = true;
    this.#uniforms.palette.value.needsUpdate = true;
  }

  setFilter({ range: [first, end], hiddenRoles, travels, retractions }: Filter): void {
    this.#uniforms.firstMove.value = first;
    this.#uniforms.endMove.value = end;
    this.#uniforms.hiddenRoles.value = this.#toolpath.roleNames.reduce(
      (mask, role, bit) => (hiddenRoles.has(role) ? mask | (1 << bit) : mask),
      0,
    );
    for (const shape of Object.values(this.#shapes)) shape.geometry.instanceCount = Math.ceil((end - first) / BATCH);
    this.#shapes.fine.visible = end - first <= FINE_LIMIT;
    this.#shapes.coarse.visible = end - first > FINE_LIMIT;
    this.#shapes.travels.visible = travels;
    this.#shapes.retractions.visible = retractions;
  }

  /** The box round the beads of the layers. */
  bounds(): THREE.Box3 {
    const { kinds, kindNames, positions, layerStarts } = this.#toolpath;
    const [box, point, bead] = [new THREE.Box3(), new THREE.Vector3(), kindNames.indexOf("bead")];
    for (let move = layerStarts[0] ?? 0, end = layerStarts.at(-1) ?? 0; move < end; move++) {
      if (kinds[move] === bead) box.expandByPoint(point.fromArray(positions, 3 * move));
    }
    // A file that lays no plastic still has its travels to look at.
    return box.isEmpty() ? box.setFromArray(positions) : box;
  }

  release(): void {
    for (const name of ["places", "traits", "palette"] as const) this.#uniforms[name].value.dispose();
    for (const shape of Object.values(this.#shapes)) {
      shape.geometry.dispose();
      shape.material.dispose();
    }
  }
}
