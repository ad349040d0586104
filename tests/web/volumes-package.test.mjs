// Volumes, plates and other slicers' projects through the package.

import assert from "node:assert/strict";
import { test } from "node:test";
import init, {
  joinModels,
  listVolumes,
  openProject,
  packFiles,
  placeModels,
  saveProject,
  slice,
  splitModel,
} from "beadwork";
import { boxes } from "./models.mjs";

await init();

const base = { bytes: boxes([10, 10, 2, 40, 0, 0]), name: "base.obj" };
const post = { bytes: boxes([4, 4, 2, 43, 3, 2]), name: "post.obj" };
const bore = { kind: "negative", shape: "cylinder", x: 41.5, y: 1.5, sizeX: 2, sizeY: 2 };
const kinds = (file, entries) => listVolumes(file, entries).map(({ entry }) => entry.kind);
const filament = (...job) => slice(...job).summary.filamentMm;

test("files are joined where they are, listed, and split again with what cuts them", () => {
  const joined = joinModels([{ ...base, volumes: [{}, bore] }, post]);
  assert.deepEqual(
    listVolumes(joined).map(({ entry, mesh }) => [entry.name, entry.mesh, mesh.min]),
    [
      ["base.obj", 0, [40, 0, 0]],
      ["Cylinder", 1, [40.5, 0.5, -5]],
      ["post.obj", 2, [43, 3, 2]],
    ],
  );
  assert.equal(slice(joined).summary.layers, 20);
  assert.deepEqual(
    splitModel(joined).map((part) => kinds(part)),
    [["solid", "negative"], ["solid"]],
  );
  const two = { bytes: boxes([4, 4, 2, 0, 0, 0], [4, 4, 2, 9, 0, 0]), name: "two.obj" };
  assert.deepEqual(kinds(splitModel(two, { into: "volumes" })[0]), ["solid", "solid"]);
  assert.throws(() => splitModel(two, { into: "shells" }), { code: "invalid_argument" });
});

test("what a project opens as slices as the project does, plate by plate", () => {
  const parts = [{ volumes: [{ x: 3 }, { ...bore, x: 45 }] }, { plate: 2 }];
  const project = saveProject([base, post], { parts });
  const { models, settings, source } = openProject(project);
  assert.equal(source, "Beadwork");
  for (const plate of [1, 2])
    assert.equal(
      filament(models, { ...settings, plate }),
      filament([base, post], { parts, plate }),
    );
  assert.deepEqual(kinds(models[0], settings.parts[0].volumes), ["solid", "negative"]);

  const said = (given) => slice(project, given).summary.messages.map(({ id }) => id);
  assert.deepEqual([said({}), said({ plate: 1 })], [["build.other_plates"], []]);
  assert.deepEqual(
    new Set(slice(project, { plate: 2 }).toolpath.parts.slice(20, -20)),
    new Set([1]),
  );
});

test("a 3MF of several objects is one model to a program that places it", () => {
  const corners = ["0 0 0", "8 0 0", "0 8 0", "0 0 8"].map((corner) => corner.split(" "));
  const faces = ["021", "013", "123", "032"];
  const item = (x) => `<item objectid="1" transform="1 0 0 0 1 0 0 0 1 ${x} 0 0"/>`;
  const model = `<model><resources><object id="1"><mesh><vertices>
    ${corners.map(([x, y, z]) => `<vertex x="${x}" y="${y}" z="${z}"/>`).join("")}
    </vertices><triangles>
    ${faces.map(([a, b, c]) => `<triangle v1="${a}" v2="${b}" v3="${c}"/>`).join("")}
    </triangles></mesh></object></resources><build>${item(0)}${item(30)}</build></model>`;
  const bytes = packFiles([{ name: "3dmodel.model", bytes: Buffer.from(model) }]);

  assert.equal(openProject(bytes).models.length, 2);
  const [placed, ...more] = placeModels({ bytes, placement: { rotateZ: 90 } });
  assert.deepEqual([more.length, Math.round(placed.max[1] - placed.min[1])], [0, 38]);
  const half = slice({ bytes, placement: { scale: 50 } });
  assert.ok(half.summary.layers <= 20 && half.toolpath.parts.every((part) => part === 0));
  assert.equal(
    slice([bytes, base], { parts: [{}, { layerHeight: 0.1 }] }).toolpath.parts.includes(2),
    false,
  );
});

test("a zip refuses two files of one name", () => {
  const file = { name: "a.gcode", bytes: new Uint8Array(1) };
  assert.throws(() => packFiles([file, { ...file, name: "A.gcode" }]), /name of its own/);
});
