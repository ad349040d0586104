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

/**
 * The bytes of a job's parts. A lone zip is given its placement, or the engine would open another
 * slicer's project in it as several parts, with settings that the form does not show.
 */
async function readParts(reader: Reader, models: HeldModel[], settings: Settings) {
  const read = await reader.all(models);
  const lone = read.length === 1 ? read[0] : undefined;
  if (lone && String.fromCharCode(...lone.bytes.subarray(0, 2)) === "PK")
    lone.placement ??= { ...settings.placement, ...settings.parts?.[0]?.placement };
  return read;
}

/** Calls one of the engine's functions that take the parts of a build and its settings. */
const withBuild = <T>(
  models: HeldModel[],
  settings: Settings,
  call: (models: beadwork.Models, settings: Settings) => T,
): Promise<T> =>
  Reader.during(async (reader) => call(await readParts(reader, models, settings), settings));

/** With a placement, another slicer's project counts as one part. */
const asOnePart = <File extends HeldFile>(file: File) => ({ ...file, placement: {} });

/** A solid is drawn with its part, so the box round it is enough. */
function slimmed(volume: beadwork.ListedVolume): beadwork.ListedVolume {
  if (volume.entry.kind !== "solid") return volume;
  const empty = { positions: new Float32Array(), indices: new Uint32Array() };
  return { ...volume, mesh: { ...volume.mesh, ...empty } };
}

/** Turns the files that the engine makes into Blobs for the page to keep. Copies share one. */
function holder(): <Made extends beadwork.PartFile>(file: Made) => Omit<Made, "bytes"> & HeldFile {
  const blobs = new Map<Uint8Array, Blob>();
  return ({ bytes, ...rest }) => {
    const blob = blobs.get(bytes) ?? new Blob([bytes]);
    blobs.set(bytes, blob);
    return { ...rest, blob };
  };
}

const slice = (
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
    return handOver(beadwork.slice(await readParts(reader, models, settings), settings, options));
  });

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
    handOver(await withBuild(models, settings, beadwork.placeModels)),
  placements: (models: HeldModel[], settings: Settings) =>
    withBuild(models, settings, (read) =>
      beadwork.placeModels(read, settings).map((placed) => placed.placement),
    ),
  inspect: (models: HeldModel[], settings: Settings) =>
    withBuild(models, settings, beadwork.inspectBuild),
  arrange: (models: HeldModel[], settings: Settings) =>
    withBuild(models, settings, beadwork.arrangePlates),
  fill: (models: HeldModel[], settings: Settings, index: number) =>
    withBuild(models, settings, (read) => beadwork.fillBed(read, settings, index)),
  orient: (models: HeldModel[], settings: Settings, onProgress: Listener) =>
    withBuild(models, settings, (read) => beadwork.orientModels(read, settings, { onProgress })),
  check: async (models: HeldModel[], settings: Settings, onProgress: Listener) =>
    handOver(
      await withBuild(models, settings, (read) =>
        beadwork.checkPrint(read, settings, { onProgress }),
      ),
    ),
  split: (model: HeldModel, options: beadwork.SplitOptions) =>
    Reader.during(async (reader) =>
      beadwork.splitModel(await reader.one(model), options).map(holder()),
    ),
  join: (files: (HeldFile & { volumes?: beadwork.VolumeKeys[] })[]) =>
    Reader.during(async (reader) => {
      const read = [];
      for (const file of files) read.push(await reader.one(asOnePart(file)));
      return holder()(beadwork.joinModels(read));
    }),
  volumes: (file: HeldFile, entries?: beadwork.VolumeKeys[]) =>
    Reader.during(async (reader) =>
      handOver(beadwork.listVolumes(await reader.one(asOnePart(file)), entries).map(slimmed)),
    ),
  pack: (files: { name: string; bytes: Uint8Array }[]) => new Blob([beadwork.packFiles(files)]),
  saveProject: (models: HeldModel[], settings: Settings, cell: HeldFile | undefined) =>
    Reader.during(async (reader) => {
      const options = { cell: cell && (await reader.one(cell)) };
      const read = await readParts(reader, models, settings);
      return new Blob([beadwork.saveProject(read, settings, options)]);
    }),
  openProject: (file: HeldFile) =>
    Reader.during(async (reader) => {
      const { models, cell, profile, ...rest } = beadwork.openProject(await reader.one(file));
      const held = holder();
      const files = { cell: cell && held(cell), profile: profile && held(profile) };
      return { ...rest, ...files, models: models.map(held) };
    }),
  importProfile: (file: HeldFile) =>
    Reader.during(async (reader) => beadwork.importProfile(await reader.one(file))),
  slice,
  /** For a print that is saved and not shown. */
  sliceFile: async (
    models: HeldModel[],
    settings: Settings,
    cell: HeldFile | undefined,
    onProgress: Listener,
  ) => {
    const { file, extension, summary } = await slice(models, settings, cell, onProgress);
    return handOver({ file, extension, summary });
  },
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
