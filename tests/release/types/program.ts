// A program as one would write it against the release, for what comparing types cannot show:
// inference, object literals, and results that are handed back in. It is compiled and never run.

import init, * as beadwork from "beadwork";

export async function load(stop: Int32Array, bytes: Uint8Array<ArrayBuffer>): Promise<number> {
  const module: WebAssembly.Module = await beadwork.compile(beadwork.wasmUrl, { shared: true });
  await init();
  await init(bytes);
  await init(fetch(beadwork.wasmUrl));
  await init({ wasm: module, threads: 4, stop });
  return beadwork.initSync({ module }).memory.buffer.byteLength + beadwork.engineInfo().memoryBytes;
}

export function slice(bytes: Uint8Array): Blob {
  const settings: beadwork.Settings = {
    machine: "prusa-mk4",
    firstLayerLineWidth: null,
    ranges: [{ from: 1, to: 2, infill: { density: 100 } }],
    parts: [{ placement: { x: 5 }, support: { marks: [{ kind: "enforcer", shape: "ball" }] } }],
  };
  const onProgress = (done: number, stage: beadwork.Stage): boolean =>
    stage === "route" && done > 0;
  const { file } = beadwork.slice([bytes, { bytes, name: "lid" }], settings, {
    onProgress,
    cell: bytes,
  });
  return new Blob([file]);
}

export function resolve(): [number, number, boolean] {
  const slice = beadwork.resolveSettings("slice", { material: "PETG" });
  const sleeve = beadwork.resolveSettings("sleeve", { ducts: { axial: 2 } });
  const decode = beadwork.resolveSettings("decode");
  beadwork.sleeveGcode(sleeve);
  return [slice.temperature.nozzle, sleeve.rotary.gear, decode.include.skirt];
}

export function arrange(bytes: ArrayBuffer): beadwork.Print {
  const parts = beadwork.splitModel(bytes);
  const at = (placements: beadwork.Placement[]) =>
    parts.map((part, index) => ({
      ...part,
      placement: beadwork.layOnFace(placements[index], [0, 0, -1]),
    }));
  const { settings } = beadwork.importProfile([{ bytes, name: "a.ini" }], { print: "Fine" });
  const arranged = at(beadwork.arrangeModels(at(beadwork.orientModels(parts))));
  const project = beadwork.openProject(beadwork.saveProject(arranged, settings));
  return beadwork.slice(project.models, project.settings, { cell: project.cell });
}

export function advice(error: beadwork.BeadworkError): string {
  const known: Partial<Record<beadwork.ErrorCode | "interrupted", string>> = {
    does_not_fit: "Scale it down.",
  };
  return error.code === "does_not_fit" || error.code === "interrupted"
    ? (known[error.code] ?? "")
    : error.message;
}
