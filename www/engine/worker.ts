// The engine, off the page's thread. Results are handed over, not copied.

import init, { type ModelSource, type Options, placeModels, type Settings, slice } from "beadwork";
import { expose, transfer } from "comlink";

export type Listener = NonNullable<Options["onProgress"]>;

function buffersIn(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return [value.buffer as ArrayBuffer];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(buffersIn) : [];
}

const handOver = <T>(result: T): T => transfer(result, buffersIn(result));

const api = {
  load: (module: WebAssembly.Module) => init(module),
  place: (model: ModelSource, settings: Settings) => handOver(placeModels(model, settings)),
  slice: (model: ModelSource, settings: Settings, onProgress: Listener) =>
    handOver(slice(model, settings, { onProgress })),
};

export type Api = typeof api;

expose(api);
