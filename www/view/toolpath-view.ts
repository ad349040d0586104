// Draws a toolpath from two textures, 24 bytes a move, with one draw call each for beads, travels and retractions.

import type { Role, Toolpath } from "beadwork";
import * as THREE from "three";
import beadShader from "./bead.vert?raw";
import { type Colouring, RETRACT_COLOUR, TRAVEL_COLOUR, UNRETRACT_COLOUR } from "./colours";
import movesShader from "./moves.glsl?raw";
import { eachPiece, pieceStarts } from "./pieces";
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
  unrolled: boolean;
  cutAway: boolean;
}

export class ToolpathView extends THREE.Group {
  readonly #toolpath: Toolpath;
  readonly #pieceOf: (move: number) => number;
  readonly #traits: Uint16Array;
  readonly #palette = new Uint8Array(4 * 256);
  readonly #uniforms;
  readonly #shapes;

  constructor(toolpath: Toolpath) {
    super();
    this.#toolpath = toolpath;
    const { kinds, roles, widths, heights } = toolpath;
    this.#pieceOf = pieceStarts(toolpath);
    const rows = Math.max(1, Math.ceil(this.#pieceOf(kinds.length) / ROW));
    const places = new Float32Array(4 * ROW * rows);
    const traits = new Uint16Array(4 * ROW * rows);
    let at = 0;
    eachPiece(toolpath, (move, x, y, z) => {
      places[at] = x;
      places[at + 1] = y;
      places[at + 2] = z;
      places[at + 3] = widths[move] as number;
      traits[at] = 1000 * (heights[move] as number) + 0.5;
      traits[at + 1] = roles[move] as number;
      traits[at + 2] = kinds[move] as number;
      at += 4;
    });
    this.#traits = traits;
    this.#uniforms = {
      places: { value: new THREE.DataTexture(places, ROW, rows, THREE.RGBAFormat, THREE.FloatType) },
      traits: {
        value: new THREE.DataTexture(this.#traits, ROW, rows, THREE.RGBAIntegerFormat, THREE.UnsignedShortType),
      },
      palette: { value: new THREE.DataTexture(this.#palette, 256, 1) },
      firstMove: { value: 0 },
      endMove: { value: 0 },
      hiddenRoles: { value: 0 },
      diameter: { value: toolpath.mandrel?.diameter ?? 0 },
      unrolled: { value: false },
      cutAway: { value: false },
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
    for (let move = 0, piece = 0; move < indices.length; move++) {
      for (const end = this.#pieceOf(move + 1); piece < end; piece++)
        this.#traits[4 * piece + 3] = indices[move] as number;
    }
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

  setFilter({ range, hiddenRoles, travels, retractions, unrolled, cutAway }: Filter): void {
    const [first, end] = [this.#pieceOf(range[0]), this.#pieceOf(range[1])];
    this.#uniforms.unrolled.value = unrolled;
    this.#uniforms.cutAway.value = cutAway;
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
  bounds(unrolled: boolean): THREE.Box3 {
    const box = this.#flatBounds();
    const diameter = this.#toolpath.mandrel?.diameter;
    if (!diameter) return box;
    const outer = diameter / 2 + box.max.z;
    box.max.x = unrolled ? Math.PI * outer : outer;
    box.min.x = -box.max.x;
    if (!unrolled) box.min.z = box.max.z - 2 * outer;
    return box;
  }

  #flatBounds(): THREE.Box3 {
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
