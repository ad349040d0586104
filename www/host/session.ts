// The conversation with an embedding page: requests to load a model or to change settings come in,
// and progress, summaries and files go out. docs/hosting.md lists the messages.

import { batch, effect, signal, untracked } from "@preact/signals";
import { type Flat, filterPaths, flatten, isObject, isSame } from "../common/flat";
import { loadPrintersIn } from "../engine/catalogue";
import { checkedSettings } from "../site/checked";
import type { Preset } from "../site/rules";
import { site } from "../site/site";
import type { AppState } from "../state/app";
import { isOfOneModel, type Origin } from "../state/contents";
import { withChoice, withSiteDefaults, withTyped } from "../state/layers/edits";
import { builtIn, CHOSEN_LAYERS, type Layers, ofSite, PRESET_OF } from "../state/layers/layers";
import type { OpenOptions } from "../state/part-tools";
import { isPlacement } from "../state/parts";
import { checkPlate } from "../state/plates";
import { costOf } from "../state/price";
import type { PrintJob } from "../state/print-job";
import type { SettingsStore } from "../state/settings";
import type { Result, Status } from "../state/workspace";

/** Fields and types may be added within a version, but none changed. */
const VERSION = 1;
/** The field of a message that names one of the site's own entries. */
const FIELDS = { printer: "printer", filament: "material" } as const;

function refuse(code: string, message: string): never {
  throw Object.assign(new Error(message), { code });
}

const siteNames = (preset: Preset): string[] =>
  site.rules.slice.listed[preset].map(({ name }) => name);

/**
 * A job's layers once a request has been carried out. Its values go into the job's layer, whatever
 * they describe, so that they outlast a later request for another printer.
 */
function layersAfter(request: Flat, values: Flat, store: SettingsStore): Layers {
  const { resolver } = store;
  const free = filterPaths(values, (path) => !store.isLocked(path));
  let layers = store.layers.value;
  if (request.reset) {
    // The plates belong to the parts, and a project's settings to the file that is being loaded.
    const job = filterPaths(layers.job, (path) => path === "plates");
    const loaded = request.type === "load" && {
      job: filterPaths(layers.job, isOfOneModel),
      project: layers.project,
    };
    layers = { ...withSiteDefaults(resolver), job, ...loaded };
  }
  for (const layer of CHOSEN_LAYERS) {
    const name = request[FIELDS[layer]];
    const key = free[PRESET_OF[layer]];
    if (name !== undefined) layers = withChoice(resolver, layers, layer, ofSite(String(name)));
    else if (key !== undefined) layers = withChoice(resolver, layers, layer, builtIn(layer, key));
    delete free[PRESET_OF[layer]];
  }
  return withTyped(resolver, layers, free, "job");
}

/**
 * The settings that a request asks for, in their standard spelling. Throws unless all can be had.
 */
function valuesOf(request: Flat, store: SettingsStore): Flat {
  const given = request.settings ?? {};
  if (!isObject(given)) refuse("request", "settings must be an object.");
  if ("parts" in given)
    refuse("request", "parts cannot be set by a message. Give the settings for the whole job.");
  for (const layer of CHOSEN_LAYERS) {
    const name = request[FIELDS[layer]];
    const names = siteNames(PRESET_OF[layer]);
    if (name === undefined || names.includes(name as string)) continue;
    refuse(
      "request",
      `${FIELDS[layer]} is "${String(name)}", but this site lists: ${names.join(", ") || "none"}.`,
    );
  }
  try {
    const wanted = flatten(given);
    const trial = store.resolver.resolve(layersAfter(request, wanted, store));
    const values = checkedSettings("slice", wanted, [trial.given]);
    const free = site.rules.slice.free(values);
    const isOverruled = (path: string): boolean =>
      !isSame(values[path], (path in free ? free : trial.values)[path]);
    const overruled = Object.keys(values).filter(isOverruled);
    if (overruled.length > 0)
      refuse("locked", `This site has locked what you set in: ${overruled.join(", ")}.`);
    return values;
  } catch (error) {
    const { code, message } = error as Error & { code?: string };
    refuse(code === "locked" ? code : "settings", message);
  }
}

function fileOf({ model, name }: Flat): File {
  if (!(model instanceof Blob || model instanceof ArrayBuffer || ArrayBuffer.isView(model)))
    refuse("request", "model must be a File, a Blob, an ArrayBuffer or a typed array.");
  const fileName = String(name ?? (model instanceof File ? model.name : "model"));
  return new File([model as BlobPart], fileName);
}

export class Session {
  readonly #app: AppState;
  readonly #origin: string;
  /**
   * The embedder has a job of its own, so that it neither sees nor replaces what the visitor had
   * open.
   */
  #job?: PrintJob;
  #queue = Promise.resolve();
  /** While requests wait, a result would already be out of date. */
  readonly #waiting = signal(0);
  /** Of the last request that changed the job. */
  #id: unknown;
  #reported?: Status;
  /** The settings that the embedder has given. They go over those of a project's author. */
  #stated: string[] = [];
  /** The last file that was loaded, and what it became if it is another slicer's project. */
  #loaded?: { file: File; origin?: Origin };

  constructor(app: AppState, origin: string) {
    this.#app = app;
    this.#origin = origin;
    effect(() => {
      const job = app.job;
      const status = job.status.value;
      const result = job.result.value;
      if (this.#waiting.value === 0 && this.#job)
        untracked(() => this.#report(job, status, result));
    });
  }

  greet(id?: unknown): void {
    this.#send({
      type: "ready",
      id,
      printers: siteNames("machine"),
      materials: siteNames("material"),
    });
  }

  /** Requests are carried out one after another. */
  receive(request: Flat): void {
    this.#waiting.value++;
    this.#queue = this.#queue
      .then(() => this.#carryOut(request))
      .catch(({ code = "failed", message }) =>
        this.#send({ type: "error", id: request.id, code, message }),
      )
      .finally(() => this.#waiting.value--);
  }

  async #carryOut(request: Flat): Promise<void> {
    const { beadwork, type, id } = request;
    if (beadwork !== VERSION)
      refuse("version", `This Beadwork speaks version ${VERSION}, not ${String(beadwork)}.`);
    if (type !== "hello" && type !== "load" && type !== "settings") {
      refuse("request", `type is "${String(type)}", but must be one of: hello, load, settings.`);
    }
    const job = this.#ownJob();
    if (type === "hello") return this.greet(id);
    if (
      type === "settings" &&
      (request.settings ?? request.printer ?? request.material ?? request.reset) === undefined
    ) {
      refuse("request", "A settings message needs settings, printer, material or reset.");
    }
    await loadPrintersIn(JSON.stringify({ machine: String(Object(request.settings).machine) }));
    const values = valuesOf(request, job.settings);
    const ofJob = filterPaths(values, (path) => !isPlacement(path) && path !== "plate");
    // One placement is for one model, so a project that is given one stays in one piece.
    const asOneModel = Object.keys(values).some(isPlacement);
    const layers = layersAfter(request, ofJob, job.settings);
    const project =
      this.#loaded?.origin && job.origins.value?.[0]?.partIds === this.#loaded.origin.partIds;
    const plate = values.plate as number | undefined;
    if (type === "load") await this.#load(fileOf(request), job, { asOneModel, layers, plate });
    else if (asOneModel && !job.hasModel) refuse("request", "Load a model to place first.");
    else if (asOneModel && project && this.#loaded && job.parts.all.value.length > 1)
      await this.#load(this.#loaded.file, job, { asOneModel });
    checkPlate(plate, job.plates.count.value);
    this.#id = id;
    this.#stated = [...(request.reset ? [] : this.#stated), ...Object.keys(ofJob)];
    batch(() => {
      const after = layersAfter(request, ofJob, job.settings);
      const isFree = (path: string): boolean => !this.#stated.includes(path);
      job.settings.restore({
        ...after,
        project: after.project && filterPaths(after.project, isFree),
      });
      if (plate !== undefined) job.plates.show(plate);
      job.formOf(job.parts.all.value).set(filterPaths(values, isPlacement));
    });
  }

  #ownJob(): PrintJob {
    const { jobs } = this.#app;
    if (!this.#job || !jobs.all.value.includes(this.#job)) this.#job = jobs.scratch();
    jobs.show(this.#job);
    this.#app.show("printing");
    return this.#job;
  }

  async #load(file: File, { tools, origins }: PrintJob, options: OpenOptions): Promise<void> {
    // A task that the user stops or replaces never returns, and would hold up every later request.
    const opening = tools.open([file], false, options);
    const task = tools.busy.value;
    let stopWatching = (): void => {};
    const stopped = new Promise<false>((resolve) => {
      stopWatching = tools.busy.subscribe((busy) => busy !== task && setTimeout(resolve, 0, false));
    });
    const isOpen = await Promise.race([opening, stopped]).finally(stopWatching);
    if (isOpen) {
      this.#loaded = { file, origin: origins.value?.[0] };
      return;
    }
    if (tools.failure.value) refuse("model", tools.failure.value.message);
    refuse("cancelled", "The user stopped it.");
  }

  #report(job: PrintJob, status: Status, result?: Result): void {
    if (status === this.#reported) return;
    this.#reported = status;
    const id = this.#id;
    if (status.state === "working")
      this.#send({ type: "progress", id, done: status.done, stage: status.stage });
    if (status.state === "failed")
      this.#send({ type: "error", id, code: "slicing", message: status.error.message });
    if (status.state === "idle" && job.hasModel)
      this.#send({
        type: "error",
        id,
        code: "slicing",
        message: "Nothing on this plate is to be printed.",
      });
    if (status.state === "cancelled")
      this.#send({ type: "error", id, code: "cancelled", message: "The user stopped it." });
    if (status.state !== "done" || !result) return;
    const { summary, file, extension, text } = result;
    this.#send({
      type: "summary",
      id,
      summary,
      price: costOf(summary, job.settings),
      currency: site.price.currency,
      plate: job.plates.shown.value,
      plates: job.plates.count.value,
    });
    this.#send({
      type: "file",
      id,
      name: `${job.name.value}.${extension}`,
      bytes: file,
      ...(text && { text }),
    });
  }

  #send(message: Flat): void {
    parent.postMessage({ beadwork: VERSION, ...message }, this.#origin);
  }
}
