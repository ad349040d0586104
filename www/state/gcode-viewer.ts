import { batch, effect, signal, untracked } from "@preact/signals";
import { type DecodeSettings, type Output, openLayerImages } from "beadwork";
import { isSame } from "../common/flat";
import { onPage } from "../engine/client";
import type { HeldFile } from "../engine/read";
import { bytesOf, hold, stem } from "./files";
import { SettingsStore } from "./settings";
import { type Task, Workspace } from "./workspace";

/** The settings that change how a file is read. They are about one file, so they are not kept for the next. */
const READING = ["plate", "firmware", "filamentDiameter", "diameter"];

/** A machine's file, and what is rebuilt from it. */
export class GcodeViewer extends Workspace {
  readonly settings = new SettingsStore("decode", (path) => !READING.includes(path));
  readonly file = signal<File | undefined>(undefined);
  /** Kept apart from the result, so that another plate can be chosen when one fails to read. */
  readonly plates = signal<number[]>([]);
  readonly output = signal<Exclude<Output, "none">>("stl");
  #held?: Promise<HeldFile>;
  /** The settings with which the open file was last read. */
  #readWith?: DecodeSettings;
  /** The last solid or cloud, and the settings that it was made with. */
  #made?: { settings: string; file: File };

  constructor() {
    super();
    effect(() => {
      const [settings, problem] = [this.#reading(), this.settings.problem.value];
      untracked(() => {
        if (!this.file.value) return;
        this.#forgetSolid();
        if (problem) this.fail(problem);
        else if (!isSame(settings, this.#readWith) || this.status.value.state !== "done") this.runSoon(this.#read());
      });
    });
  }

  open(file: File): void {
    batch(() => {
      this.settings.reset((path) => READING.includes(path));
      this.file.value = file;
      this.#held = hold(file, "gcode");
      this.#readWith = undefined;
      this.plates.value = [];
      this.result.value = undefined;
      this.#forgetSolid();
    });
    this.retry();
  }

  retry(): void {
    this.run(this.#read());
  }

  showSolid(): void {
    if (this.mesh.value) this.preview.show.value = "model";
    else this.rebuild("stl");
  }

  /** Makes a solid or a point cloud, shows it if it is a solid, and hands it over. */
  async rebuild(output: Exclude<Output, "none">, use: (file: File) => void = () => {}): Promise<void> {
    const [held, settings] = [this.#held, { ...this.settings.given.value, output }];
    if (!held) return;
    if (this.#made?.settings === JSON.stringify(settings)) return use(this.#made.file);
    await this.runExtra(async (engine, onProgress) => {
      const source = await held;
      const { blob, mesh, warnings } = await engine.rebuild(source, settings, onProgress);
      this.#made = { settings: JSON.stringify(settings), file: new File([blob], `${stem(source.name)}.${output}`) };
      const result = this.result.value;
      batch(() => {
        if (result) this.result.value = { ...result, summary: { ...result.summary, warnings } };
        if (!mesh) return;
        this.mesh.value = mesh;
        this.preview.show.value = "model";
      });
      use(this.#made.file);
    });
  }

  #reading(): DecodeSettings {
    const { plate, firmware, filamentDiameter, diameter } = this.settings.given.value;
    return { plate, firmware, filamentDiameter, diameter };
  }

  #forgetSolid(): void {
    this.#made = undefined;
    this.mesh.value = undefined;
    this.preview.show.value = "layers";
  }

  #read(): Task {
    const [held, settings] = [this.#held as Promise<HeldFile>, this.#reading()];
    return async (engine, onProgress, isWanted) => {
      const file = await held;
      const { summary, toolpath, text = file.blob } = await engine.decode(file, settings, onProgress);
      const bytes = summary.resinMl === undefined ? undefined : await bytesOf(file);
      const images = bytes && (await onPage(() => openLayerImages({ bytes, name: file.name })));
      if (!isWanted()) return;
      this.freeMemoryFor(toolpath);
      const before = this.#readWith;
      const isSameShape = before && before.plate === settings.plate && before.diameter === settings.diameter;
      this.#readWith = settings;
      batch(() => {
        this.result.value = { summary, toolpath, text, images };
        this.plates.value = summary.plates;
        if (!isSameShape) this.preview.restart();
      });
    };
  }
}
