// Draws a toolpath from its textures, with one draw call each for beads, travels and retractions.
// The more beads are in view, the simpler the shape that each is drawn with.

import type { Role, Toolpath } from "beadwork";
import * as THREE from "three";
import { type Colouring, RETRACT_COLOUR, TRAVEL_COLOUR, UNRETRACT_COLOUR } from "../state/colours";
import beadShader from "./bead.vert?raw";
import { MoveTextures, ROW } from "./move-textures";
import movesShader from "./moves.glsl?raw";
import retractionShader from "./retraction.vert?raw";
import ribbonShader from "./ribbon.vert?raw";
import { Segments } from "./segments";
import { blend, DOT, rgb, SMOOTH, UNLIT } from "./shading";
import type { StageObject } from "./stage";
import { BATCH, coarseBead, dot, fineBead, line, ribbon } from "./templates";
import travelShader from "./travel.vert?raw";

/** With more moves than this in view, a bead is too small on the screen for its shape to show. */
const FINE_LIMIT = 40_000;
/**
 * With more than these, beads are ribbons of 2 triangles in place of 16: while the view moves, and
 * also at rest.
 */
const MOVING_LIMIT = 200_000;
const RESTING_LIMIT = 3_000_000;

/** What of a toolpath is shown. */
export interface Filter {
  /** The first move, and the one after the last. */
  range: [number, number];
  hiddenRoles: ReadonlySet<Role>;
  travels: boolean;
  retractions: boolean;
  unrolled: boolean;
  cutAway: boolean;
}

/** The box round the beads of the layers, before any bending round a mandrel. */
function flatBounds({ kinds, kindNames, positions, layerStarts }: Toolpath): THREE.Box3 {
  const box = new THREE.Box3();
  const bead = kindNames.indexOf("bead");
  const { min, max } = box;
  for (let move = layerStarts[0] ?? 0, end = layerStarts.at(-1) ?? 0; move < end; move++) {
    if (kinds[move] !== bead) continue;
    const x = positions[3 * move] as number;
    const y = positions[3 * move + 1] as number;
    const z = positions[3 * move + 2] as number;
    if (x < min.x || y < min.y || z < min.z || x > max.x || y > max.y || z > max.z) {
      box.expandByPoint(new THREE.Vector3(x, y, z));
    }
  }
  // A file that lays no plastic still has its travels to look at.
  return box.isEmpty() ? box.setFromArray(positions) : box;
}

export class ToolpathView extends THREE.Group implements StageObject {
  readonly #toolpath: Toolpath;
  readonly #segments: Segments;
  readonly #textures: MoveTextures;
  readonly #flatBounds: THREE.Box3;
  readonly #palette = new Uint8Array(4 * 256);
  readonly #uniforms;
  readonly #shapes;

  constructor(toolpath: Toolpath) {
    super();
    this.#toolpath = toolpath;
    this.#segments = new Segments(toolpath);
    this.#textures = new MoveTextures(toolpath, this.#segments);
    this.#flatBounds = flatBounds(toolpath);
    this.#uniforms = {
      ends: { value: this.#textures.ends },
      details: { value: this.#textures.details },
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

    // The shaders know the kinds of move by name, such as BEAD and TRAVEL.
    const kindNumbers = Object.fromEntries(
      toolpath.kindNames.map((kind, index) => [kind.toUpperCase(), `${index}u`]),
    );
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
      ribbons: new THREE.Mesh(ribbon(), material(ribbonShader, SMOOTH)),
      travels: new THREE.LineSegments(line(), material(travelShader, UNLIT)),
      retractions: new THREE.Points(dot(), material(retractionShader, DOT)),
    };
    for (const shape of Object.values(this.#shapes)) {
      // A template's own bounds say nothing of where the shader puts it.
      shape.frustumCulled = false;
      this.add(shape);
    }
  }

  setColouring(colouring: Colouring): void {
    const { palette, scale } = colouring;
    this.#textures.setColouring(colouring);
    for (let place = 0; place < 256; place++) {
      const colour = scale
        ? blend(palette, place / 255)
        : rgb(palette[place % palette.length] as string);
      this.#palette.set(
        colour.map((channel) => Math.round(255 * channel)),
        4 * place,
      );
    }
    this.#uniforms.palette.value.needsUpdate = true;
  }

  setFilter({ range, hiddenRoles, travels, retractions, unrolled, cutAway }: Filter): void {
    const first = this.#segments.startOf(range[0]);
    const end = this.#segments.startOf(range[1]);
    this.#uniforms.unrolled.value = unrolled;
    this.#uniforms.cutAway.value = cutAway;
    this.#uniforms.firstMove.value = first;
    this.#uniforms.endMove.value = end;
    let hiddenBits = 0;
    for (const [bit, role] of this.#toolpath.roleNames.entries()) {
      if (hiddenRoles.has(role)) hiddenBits |= 1 << bit;
    }
    this.#uniforms.hiddenRoles.value = hiddenBits;
    for (const shape of Object.values(this.#shapes))
      shape.geometry.instanceCount = Math.ceil((end - first) / BATCH);
    this.#shapes.travels.visible = travels;
    this.#shapes.retractions.visible = retractions;
  }

  send(renderer: THREE.WebGLRenderer): boolean {
    return this.#textures.send(renderer);
  }

  chooseDetail(isMoving: boolean): boolean {
    const count = this.#uniforms.endMove.value - this.#uniforms.firstMove.value;
    const { fine, coarse, ribbons } = this.#shapes;
    let chosen = ribbons;
    if (count <= FINE_LIMIT) chosen = fine;
    else if (count <= (isMoving ? MOVING_LIMIT : RESTING_LIMIT)) chosen = coarse;
    for (const shape of [fine, coarse, ribbons]) shape.visible = shape === chosen;
    return ribbons.visible && count <= RESTING_LIMIT;
  }

  /** The box round the beads of the layers. */
  bounds(unrolled: boolean): THREE.Box3 {
    const box = this.#flatBounds.clone();
    const diameter = this.#toolpath.mandrel?.diameter;
    if (!diameter) return box;
    const outer = diameter / 2 + box.max.z;
    box.max.x = unrolled ? Math.PI * outer : outer;
    box.min.x = -box.max.x;
    if (!unrolled) box.min.z = box.max.z - 2 * outer;
    return box;
  }

  release(): void {
    this.#textures.release();
    this.#uniforms.palette.value.dispose();
    for (const shape of Object.values(this.#shapes)) {
      shape.geometry.dispose();
      shape.material.dispose();
    }
  }
}
