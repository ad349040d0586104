// A small project as Orca saves one, made of boxes.

import { storedZip } from "./models.mjs";

const QUADS = ["0231", "4576", "0154", "2673", "0462", "1375"];

function boxObject(id, size, [x, y, z] = [0, 0, 0]) {
  const vertices = Array.from({ length: 8 }, (_, bits) => {
    const [right, back, up] = size.map((side, axis) => (bits & (1 << axis) ? side : 0));
    return `<vertex x="${x + right}" y="${y + back}" z="${z + up}"/>`;
  });
  const triangles = QUADS.map(
    ([a, b, c, d]) =>
      `<triangle v1="${a}" v2="${b}" v3="${c}"/><triangle v1="${a}" v2="${c}" v3="${d}"/>`,
  );
  const mesh = `<vertices>${vertices.join("")}</vertices><triangles>${triangles.join("")}</triangles>`;
  return `<object id="${id}" type="model"><mesh>${mesh}</mesh></object>`;
}

const metadata = (keys) =>
  Object.entries(keys)
    .map(([key, value]) => `<metadata key="${key}" value="${value}"/>`)
    .join("");

const plate = (id, name, objects) =>
  `<plate>${metadata({ plater_id: id, plater_name: name })}${objects
    .map(
      (object) =>
        `<model_instance>${metadata({ object_id: object, instance_id: 0 })}</model_instance>`,
    )
    .join("")}</plate>`;

const item = (id, x, y, rest = "") =>
  `<item objectid="${id}" transform="1 0 0 0 1 0 0 0 1 ${x} ${y} 0" ${rest}/>`;

/**
 * Plate 1, "Body", has a Base of 20 × 20 × 2 mm with a square hole of 10 mm and a modifier, and a
 * Spare that is not printed. Plate 2, "Top", has a Lid of 10 × 10 × 3 mm. `config` goes over the
 * author's settings, and `spare` is the rest of the Spare's build item.
 */
export function orcaProject(config = {}, { spareX = 160, spare = 'printable="0"' } = {}) {
  const components = [1, 2, 3].map((id) => `<component objectid="${id}"/>`).join("");
  const model = `<?xml version="1.0" encoding="UTF-8"?>
<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">
<metadata name="Application">OrcaSlicer-2.3.0</metadata>
<resources>
${boxObject(1, [20, 20, 2])}${boxObject(2, [10, 10, 4], [5, 5, -1])}${boxObject(3, [4, 20, 2])}
<object id="4" type="model"><components>${components}</components></object>
${boxObject(5, [8, 8, 5])}${boxObject(6, [10, 10, 3])}
</resources>
<build>${item(4, 20, 100)}${item(5, spareX, 100, spare)}${item(6, 420, 100)}</build>
</model>`;
  const objects = `<config>
<object id="4">${metadata({ name: "Base" })}
<part id="1" subtype="normal_part">${metadata({ name: "Slab" })}</part>
<part id="2" subtype="negative_part">${metadata({ name: "Hole" })}</part>
<part id="3" subtype="modifier_part">${metadata({ name: "Strong edge", sparse_infill_density: "90%" })}</part>
</object>
<object id="5">${metadata({ name: "Spare" })}</object>
<object id="6">${metadata({ name: "Lid" })}</object>
${plate(1, "Body", [4, 5])}${plate(2, "Top", [6])}
</config>`;
  const settings = {
    printer_settings_id: "Author's printer",
    printable_area: ["0x0", "256x0", "256x256", "0x256"],
    printable_height: "256",
    nozzle_diameter: ["0.4"],
    gcode_flavor: "marlin",
    machine_start_gcode: "G28\nM117 AUTHOR",
    filament_type: ["PETG"],
    layer_height: "0.25",
    initial_layer_print_height: "0.25",
    wall_loops: "4",
    sparse_infill_density: "35%",
    fuzzy_skin: "all",
    ...config,
  };
  const entries = {
    "3D/3dmodel.model": model,
    "Metadata/model_settings.config": objects,
    "Metadata/project_settings.config": JSON.stringify(settings),
  };
  return storedZip(
    Object.fromEntries(Object.entries(entries).map(([path, text]) => [path, Buffer.from(text)])),
  );
}
