// The jobs that are open: which is in front, how they are made, copied and closed, and the effect
// that stores each one whenever it changes.

import { batch, computed, effect, signal } from "@preact/signals";
import { asError, introduced } from "../common/errors";
import { flatten } from "../common/flat";
import { readStored, writeStored } from "../common/storage";
import { EngineWorker } from "../engine/client";
import type { HeldFile } from "../engine/read";
import { isOfOneModel } from "./contents";
import { stem } from "./files";
import { loadJobs, type StoredJob, storeJob } from "./job-storage";
import { filterChanges, NO_LAYERS, withoutProject } from "./layers/layers";
import { Resolver } from "./layers/resolver";
import { fromSingleLayer } from "./layers/single-layer";
import { newPart, partsOf } from "./parts";
import { PrintJob } from "./print-job";
import { withVolumesStated } from "./volumes";

/** Each job that is compared takes one of the browser's sixteen or so WebGL contexts. */
const MOST_JOBS = 8;

const asStored = ({ id, title, contents, plates }: PrintJob): StoredJob => ({
  id,
  title: title.value,
  contents: contents.value,
  plate: plates.shown.value,
});

/** The jobs that are open. There is always at least one. */
export class Jobs {
  readonly all = signal<readonly PrintJob[]>([]);
  readonly #activeId = signal(readStored("job"));
  readonly active = computed(
    () =>
      this.all.value.find((job) => job.id === this.#activeId.value) ??
      (this.all.value.at(-1) as PrintJob),
  );
  readonly comparing = signal(false);
  readonly isFull = computed(() => this.all.value.length >= MOST_JOBS);
  readonly failure = signal<Error | undefined>(undefined);
  /** The last job that was closed, until another is or the notice is dismissed. */
  readonly closed = signal<PrintJob | undefined>(undefined);
  readonly #stopStoring = new Map<PrintJob, () => void>();
  /** The jobs of which the user has been told that they are not stored. */
  readonly #unstored = new Set<string>();

  /** Opens the jobs of the last visit. */
  static async restored(): Promise<Jobs> {
    const jobs = new Jobs();
    // Blocked storage is reported when there is something to store.
    const stored = await loadJobs().catch(() => ({ jobs: [], problems: [] }));
    for (const { id, title, contents, plate = 1 } of stored.jobs) {
      const job = new PrintJob(contents, id);
      job.plates.show(plate);
      jobs.#add(job, title, true);
    }
    if (stored.problems[0])
      jobs.failure.value = introduced("A stored job was set aside.", stored.problems[0]);
    if (jobs.all.value.length === 0) jobs.#add(new PrintJob());
    effect(() => {
      for (const job of jobs.comparing.value ? jobs.all.value : [jobs.active.value])
        job.wanted.value = true;
    });
    return jobs;
  }

  show(job: PrintJob): void {
    batch(() => {
      this.#activeId.value = job.id;
      this.comparing.value = false;
    });
    writeStored("job", job.id);
  }

  compare(): void {
    batch(() => {
      for (const job of this.all.value) job.preview.show.value = "layers";
      this.comparing.value = !this.comparing.value;
    });
  }

  /** An empty job, with the settings of the present one. */
  create(): void {
    const layers = filterChanges(
      withoutProject(this.active.value.settings.layers.value),
      (path) => !isOfOneModel(path),
    );
    this.show(this.#add(new PrintJob({ parts: [], layers, cell: this.active.value.cell.value })));
  }

  /** An empty job in front that is never stored. */
  scratch(): PrintJob {
    const job = new PrintJob();
    this.#open(job, "");
    this.#stopStoring.get(job)?.();
    return job;
  }

  /** Stores every job now. Rejects if one cannot be stored. */
  async stored(): Promise<void> {
    for (const job of this.all.value) if (job.hasModel) await storeJob(asStored(job));
  }

  /** Opens a copy of the job in front, with the next free number after its name. */
  copy(): void {
    const { contents, name, plates } = this.active.value;
    const base = name.value.replace(/ \d+$/, "");
    const taken = this.all.value.map((job) => job.name.value);
    let number = 2;
    while (taken.includes(`${base} ${number}`)) number++;
    const copy = new PrintJob(contents.value);
    copy.plates.show(plates.shown.value);
    this.show(this.#add(copy, `${base} ${number}`));
  }

  /** Takes a job out of the browser's storage too. `reopen` brings the last one back. */
  close(job: PrintJob): void {
    this.#stopStoring.get(job)?.();
    this.#stopStoring.delete(job);
    this.#store({ id: job.id, title: "", contents: { parts: [], layers: NO_LAYERS } });
    batch(() => {
      if (this.all.value.length === 1) this.#add(new PrintJob());
      this.all.value = this.all.value.filter((other) => other !== job);
      if (job.hasModel) this.closed.value = job;
      job.close();
    });
  }

  reopen(): void {
    const job = this.closed.value;
    this.closed.value = undefined;
    if (job) this.#open(job, job.title.value);
  }

  /** Opens a project as a job of its own. Throws if it cannot be read. */
  async openProject(file: HeldFile): Promise<void> {
    if (this.isFull.value && this.active.value.hasModel) {
      throw new Error(
        `At most ${MOST_JOBS} jobs can be open. Close one before opening ${file.name}.`,
      );
    }
    const reader = new EngineWorker();
    const { parts, settings, cell, messages } = await reader
      .run(async (engine) => {
        const project = await engine.openProject(file);
        return { ...project, parts: await withVolumesStated(engine, partsOf(project)) };
      })
      .finally(() => reader.release());
    const { parts: _own, placement: _placement, plate = 1, ...ofJob } = settings;
    const layers = fromSingleLayer(Resolver.of("slice"), flatten(ofJob));
    const job = new PrintJob({ parts, layers, cell: cell && newPart(cell, {}).file });
    job.plates.show(plate);
    this.#open(job, stem(file.name));
    // The other warnings are about the models, and come again with the slice.
    const changedElsewhere = messages.find(({ id }) => id === "project.changed_elsewhere");
    this.failure.value = changedElsewhere && asError(changedElsewhere);
  }

  /** Shows a job, in the place of the present one if that is empty. */
  #open(job: PrintJob, title: string): void {
    const present = this.active.value;
    batch(() => {
      this.show(this.#add(job, title));
      if (!present.hasModel) this.close(present);
    });
  }

  #add(job: PrintJob, title = "", isStored = false): PrintJob {
    job.title.value = title;
    this.all.value = [...this.all.value, job];
    // The effect runs once at the start, when nothing has changed yet.
    let skip = isStored || !job.hasModel;
    const stop = effect(() => {
      const stored = asStored(job);
      if (!skip) this.#store(stored);
      skip = false;
    });
    this.#stopStoring.set(job, stop);
    return job;
  }

  /** Says once for each job that it cannot be stored. */
  #store(job: StoredJob): void {
    const { id, contents } = job;
    storeJob(job).then(
      () => this.#unstored.delete(id),
      () => {
        if (this.#unstored.has(id) || contents.parts.length === 0) return;
        this.#unstored.add(id);
        this.failure.value = new Error(
          "This browser's storage is full or blocked, so this job will not survive a reload. Save it as a project.",
        );
      },
    );
  }
}
