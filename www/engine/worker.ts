// The engine, off the page's thread. Comlink exposes `api`, whose functions take files as Blobs,
// read them here, and call the package. Results are handed over, not copied.

import type { Settings } from "beadwork";
import init, * as beadwork from "beadwork";
import { expose, transfer, transferHandlers } from "comlink";
import { type HeldFile, type HeldModel, Reader } from "./read";

export type Listener = NonNullable<beadwork.Options["onProgress"]>;

function buffersIn(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return [value.buffer as ArrayBuffer];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(buffersIn) : [];
}

/** Marks every buffer in a result to be moved to the page. */
const handOver = <T>(result: T): T => transfer(result, [...new Set(buffersIn(result))]);

/** Once the engine is past reading, it has its own copy of the files, so the reader's can go. */
const releasing =
  (reader: Reader, onProgress: Listener): Listener =>
  (done, stage) => {
    if (done > 0) reader.release();
    onProgress(done, stage);
  };

/** Calls the engine with the bytes of some models. */
const withModels = <T>(models: HeldModel[], call: (models: beadwork.Models) => T): Promise<T> =>
  Reader.during(async (reader) => call(await reader.all(models)));

/** Turns the files that the engine makes into Blobs for the page to keep. Copies share one. */
function holder(): <Made extends beadwork.PartFile>(file: Made) => Omit<Made, "bytes"> & HeldFile {
  const blobs = new Map<Uint8Array, Blob>();
  return ({ bytes, ...rest }) => {
    const blob = blobs.get(bytes) ?? new Blob([bytes]);
    blobs.set(bytes, blob);
    return { ...rest, blob };
  };
}

const api = {
  load: (wasm: WebAssembly.Module, stop: Int32Array | undefined) => init({ wasm, stop }),
  /** After a call was stopped, has the engine heed the signal again. */
  renewStop: () => init(),
  kindOfZip: (file: HeldFile) =>
    Reader.during(async (reader) => {
      const zip = await reader.one(file);
      if (beadwork.isGcode(zip) || beadwork.isLayerImages(zip)) return "print" as const;
      return beadwork.isProject(zip) ? ("project" as const) : ("model" as const);
    }),
  place: async (models: HeldModel[], settings: Settings) =>
    handOver(await withModels(models, (read) => beadwork.placeModels(read, settings))),
  placements: (models: HeldModel[], settings: Settings) =>
    withModels(models, (read) =>
      beadwork.placeModels(read, settings).map((placed) => placed.placement),
    ),
  inspect: (models: HeldModel[], settings: Settings) =>
    withModels(models, (read) => beadwork.inspectBuild(read, settings)),
  arrange: (models: HeldModel[], settings: Settings) =>
    withModels(models, (read) => beadwork.arrangeModels(read, settings)),
  orient: (models: HeldModel[], settings: Settings, onProgress: Listener) =>
    withModels(models, (read) => beadwork.orientModels(read, settings, { onProgress })),
  check: async (models: HeldModel[], settings: Settings, onProgress: Listener) =>
    handOver(
      await withModels(models, (read) => beadwork.checkPrint(read, settings, { onProgress })),
    ),
  split: (model: HeldModel) =>
    Reader.during(async (reader) => beadwork.splitModel(await reader.one(model)).map(holder())),
  saveProject: (models: HeldModel[], settings: Settings, cell: HeldFile | undefined) =>
    Reader.during(async (reader) => {
      const options = { cell: cell && (await reader.one(cell)) };
      return new Blob([beadwork.saveProject(await reader.all(models), settings, options)]);
    }),
  openProject: (file: HeldFile) =>
    Reader.during(async (reader) => {
      const { models, cell, ...rest } = beadwork.openProject(await reader.one(file));
      const held = holder();
      return { ...rest, models: models.map(held), cell: cell && held(cell) };
    }),
  slice: (
    models: HeldModel[],
    settings: Settings,
    cell: HeldFile | undefined,
    onProgress: Listener,
  ) =>
    Reader.during(async (reader) => {
      const options = {
        cell: cell && (await reader.one(cell)),
        onProgress: releasing(reader, onProgress),
      };
      return handOver(beadwork.slice(await reader.all(models), settings, options));
    }),
  sleeve: (settings: beadwork.SleeveSettings, relief: HeldFile | undefined, onProgress: Listener) =>
    Reader.during(async (reader) =>
      handOver(
        beadwork.sleeveGcode(settings, {
          relief: relief && (await reader.one(relief)),
          onProgress,
        }),
      ),
    ),
  decode: (file: HeldFile, settings: beadwork.DecodeSettings, onProgress: Listener) =>
    Reader.during(async (reader) => {
      const options = { onProgress: releasing(reader, onProgress) };
      return handOver(beadwork.decodeGcode(await reader.one(file), settings, options));
    }),
  rebuild: (file: HeldFile, settings: beadwork.DecodeSettings, onProgress: Listener) =>
    Reader.during(async (reader) => {
      const options = { onProgress: releasing(reader, onProgress) };
      const {
        file: bytes,
        mesh,
        summary,
      } = beadwork.decodeGcode(await reader.one(file), settings, options);
      const { warnings, messages } = summary;
      return handOver({ blob: new Blob(bytes && [bytes]), mesh, warnings, messages });
    }),
};

export type Api = typeof api;

// Comlink sends only the name, the message and the stack of an error. The page also needs its data.
const throwing = transferHandlers.get("throw");
if (throwing) {
  const { serialize } = throwing;
  throwing.serialize = (thrown) => {
    const [sent, transferred] = serialize(thrown) as [
      { isError: boolean; value: object },
      Transferable[],
    ];
    if (sent.isError) {
      const { code, detail } = (thrown as { value: beadwork.BeadworkError }).value;
      Object.assign(sent.value, { code, detail });
    }
    return [sent, transferred];
  };
}

expose(api);
