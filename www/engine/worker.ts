// The engine, off the page's thread. Results are handed over, not copied.

import init, * as beadwork from "beadwork";
import { expose, transfer } from "comlink";

export type Listener = NonNullable<beadwork.Options["onProgress"]>;

function buffersIn(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return [value.buffer as ArrayBuffer];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(buffersIn) : [];
}

const handOver = <T>(result: T): T => transfer(result, buffersIn(result));

const api = {
  load: (module: WebAssembly.Module) => init(module),
  place: (model: beadwork.ModelSource, settings: beadwork.Settings) => handOver(beadwork.placeModels(model, settings)),
  slice: (model: beadwork.ModelSource, settings: beadwork.Settings, onProgress: Listener) =>
    handOver(beadwork.slice(model, settings, { onProgress })),
  check: (model: beadwork.ModelSource, settings: beadwork.Settings, onProgress: Listener) =>
    handOver(beadwork.checkPrint(model, settings, { onProgress })),

  // These take the file itself, so that a large one is in memory only once.
  async decode(file: File, settings: beadwork.DecodeSettings, onProgress: Listener) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const { summary, toolpath, text } = beadwork.decodeGcode({ bytes, name: file.name }, settings, { onProgress });
    return handOver({ summary, toolpath, gcode: text ?? bytes });
  },
  async rebuild(file: File, settings: beadwork.DecodeSettings, onProgress: Listener) {
    const {
      file: bytes,
      mesh,
      summary,
    } = beadwork.decodeGcode({ bytes: await file.arrayBuffer(), name: file.name }, settings, { onProgress });
    return handOver({ bytes: bytes ?? new Uint8Array(), mesh, warnings: summary.warnings });
  },
};

export type Api = typeof api;

expose(api);
