// Keeps the open jobs in IndexedDB, so that they survive a reload or a crash. One store holds the
// jobs and another their model files, which jobs share. Each change is one transaction.

import { resolveSettings, type Settings } from "beadwork";
import { type Flat, flatten, nest } from "../common/flat";
import { loadPrintersIn } from "../engine/catalogue";
import type { JobContents, Origin } from "./contents";
import type { Layers } from "./layers/layers";
import { Resolver } from "./layers/resolver";
import { toSingleLayer } from "./layers/single-layer";
import { storedLayers } from "./layers/storage";
import type { ModelFile } from "./parts";

/**
 * Version 2 has the fields of version 1. A job gets it only if it uses something that a page which
 * reads version 1 would lose or print wrongly, since that page may be open in another tab.
 */
const VERSIONS = [1, 2];
const KEYS_OF_VERSION_2 = [
  "plate",
  "plates",
  "printable",
  "projectColours",
  "sequence",
  "volumes",
  "placement.sink",
  "slicing.layerProfile",
  "walls.seamMarks",
];

function versionFor({ parts, layers, origins }: JobContents): number {
  const keys = [layers.job, ...parts.map((part) => part.own)].flatMap(Object.keys);
  const isNew = origins || layers.project || keys.some((key) => KEYS_OF_VERSION_2.includes(key));
  return isNew ? 2 : 1;
}

/** A job as it is stored. Later versions read this, so fields may be added but not changed. */
interface JobRecord {
  id: string;
  version: number;
  /** When the job was opened, which gives the order of the tabs. */
  opened: number;
  title: string;
  /** All the job's settings as one set of keys. */
  settings: Flat;
  /** The same in their layers. A record without them opens from `settings`. */
  layers?: Layers;
  /** `file` is a key in the store of files, as is `cell`. */
  parts: { id: string; file: string; settings: Flat }[];
  cell?: string;
  /** The plate that was shown. */
  plate?: number;
  origins?: readonly Origin[];
  /** It could not be read, and the user has been told. */
  setAside?: boolean;
}

export interface StoredJob {
  id: string;
  title: string;
  contents: JobContents;
  plate?: number;
}

/** An IndexedDB request as a promise. */
const resultOf = <T>(request: IDBRequest<T>): Promise<T> =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

let database: Promise<IDBDatabase> | undefined;

/** Does some work on both stores, and resolves once it has been committed. */
async function transact<T>(
  work: (jobs: IDBObjectStore, files: IDBObjectStore) => Promise<T>,
): Promise<T> {
  if (!database) {
    const request = indexedDB.open("beadwork", 1);
    request.onupgradeneeded = () => {
      for (const name of ["jobs", "files"])
        request.result.createObjectStore(name, { keyPath: "id" });
    };
    database = resultOf(request);
  }
  const transaction = (await database).transaction(["jobs", "files"], "readwrite");
  const committed = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  const working = work(transaction.objectStore("jobs"), transaction.objectStore("files"));
  const [outcome] = await Promise.all([working, committed]);
  return outcome;
}

/**
 * The jobs that can be read, and why the others cannot. Those stay stored, for a version that can
 * read them.
 */
export async function loadJobs(): Promise<{ jobs: StoredJob[]; problems: Error[] }> {
  // A transaction would end while it waited for the download.
  await loadPrintersIn(JSON.stringify(await transact((jobs) => resultOf(jobs.getAll()))));
  return transact(async (jobs, files) => {
    const records: JobRecord[] = await resultOf(jobs.getAll());
    const byId = new Map(
      (await resultOf<ModelFile[]>(files.getAll())).map((file) => [file.id, file]),
    );
    const found = { jobs: [] as StoredJob[], problems: [] as Error[] };
    for (const record of records.sort((a, b) => a.opened - b.opened)) {
      try {
        found.jobs.push(read(record, byId));
      } catch (error) {
        if (!record.setAside) found.problems.push(error as Error);
        jobs.put({ ...record, setAside: true });
      }
    }
    return found;
  });
}

/** Throws if this version cannot open the job. */
function read(
  { id, version, title, settings, layers, parts, cell, plate, origins }: JobRecord,
  files: Map<string, ModelFile>,
): StoredJob {
  if (!VERSIONS.includes(version))
    throw new Error(
      `It has version ${version}, and this Beadwork reads ${VERSIONS.join(" and ")}.`,
    );
  if (!Array.isArray(parts)) throw new Error(`It has version ${version}, but no parts.`);
  // Any other fault in the settings is shown in the form, where it can be put right.
  resolveSettings("slice", { machine: settings.machine, material: settings.material } as Settings);
  const withFile = ({ id, file: fileId, settings }: JobRecord["parts"][number]) => {
    const file = files.get(fileId);
    if (!file) throw new Error("One of its models is missing.");
    return { id, file, own: flatten(settings) };
  };
  return {
    id,
    title,
    plate,
    contents: {
      origins,
      parts: parts.map(withFile),
      layers: storedLayers(Resolver.of("slice"), settings, layers),
      cell: files.get(cell ?? ""),
    },
  };
}

/**
 * Stores one job and no other, so that two tabs of the browser keep each other's. A job without
 * parts is dropped.
 */
export function storeJob({ id, title, contents, plate }: StoredJob): Promise<void> {
  const { parts, layers, cell, origins } = contents;
  return transact(async (jobs, files) => {
    const [records, stored] = await Promise.all([
      resultOf<JobRecord[]>(jobs.getAll()),
      resultOf(files.getAllKeys()),
    ]);
    const record: JobRecord = {
      id,
      version: versionFor(contents),
      opened: records.find((known) => known.id === id)?.opened ?? Date.now(),
      title,
      settings: nest(toSingleLayer(Resolver.of("slice"), layers)),
      layers,
      parts: parts.map((part) => ({ id: part.id, file: part.file.id, settings: nest(part.own) })),
      cell: cell?.id,
      plate,
      origins,
    };
    if (parts.length > 0) jobs.put(record);
    else jobs.delete(id);

    // A file never changes, so it is written only once.
    for (const file of new Set([...parts.map((part) => part.file), cell])) {
      if (file && !stored.includes(file.id)) files.put(file);
    }
    // Delete the files that no job uses.
    const kept = [record, ...records.filter((other) => other.id !== id)];
    // Which files a job of another version uses is not known.
    if (kept.some((job) => !VERSIONS.includes(job.version) || !job.parts)) return;
    const used = new Set(kept.flatMap((job) => [...job.parts.map((part) => part.file), job.cell]));
    for (const key of stored) if (!used.has(key as string)) files.delete(key);
  });
}
