// The G-code tab's state. A machine's file goes in; its toolpath and totals come out, and on
// request a solid or a point cloud that is rebuilt from them.

import { batch, effect, signal, untracked } from "@preact/signals";
import { type DecodeSettings, type Output, openLayerImages } from "beadwork";
import { isSame } from "../common/flat";
import { onPage } from "../engine/client";
import type { HeldFile } from "../engine/read";
import { bytesOf, hold, stem } from "./files";
import { SettingsStore } from "./settings";
import { TimedPrinter } from "./timed-printer";
import { type Task, Workspace } from "./workspace";

/**
 * The settings that change how a file is read. They are about one file, so they are not kept for
 * the next.
 */
const READER_SETTINGS = ["plate", "firmware", "filamentDiameter", "diameter"];

/** A machine's file, and what is rebuilt from it. */
export class GcodeViewer extends Workspace {
  readonly settings = new SettingsStore("decode", (path) => !READER_SETTINGS.includes(path));
  readonly printer = new TimedPrinter(this.settings);
  readonly file = signal<File | undefined>(undefined);
  /** Kept apart from the result, so that another plate can be chosen when one fails to read. */
  readonly plates = signal<number[]>([]);
  /** The format that the download button makes. */
  readonly output = signal<Exclude<Output, "none">>("stl");
  /** A copy of the open file, for reading it again. */
  #held?: Promise<HeldFile>;
  /** The settings with which the open file was last read. */
  #readWith?: DecodeSettings;
  /** The last solid or cloud, and the settings that it was made with. */
  #rebuilt?: { settings: string; file: File };

  constructor() {
    super();
    // Any change of settings outdates the solid, but only some call for reading the file again.
    effect(() => {
      const settings = this.#readerSettings();
      const problem = this.settings.problem.value;
      untracked(() => {
        if (!this.file.value) return;
        this.#forgetSolid();
        if (problem) this.fail(problem);
        else if (!isSame(settings, this.#readWith) || this.status.value.state !== "done")
          this.runSoon(this.#readTask());
      });
    });
  }

  open(file: File): void {
    batch(() => {
      this.settings.reset((path) => READER_SETTINGS.includes(path));
      this.file.value = file;
      this.#held = hold(file, "gcode");
      this.#readWith = undefined;
      this.plates.value = [];
      this.result.value = undefined;
      this.#forgetSolid();
    });
    this.retry();
  }

  /** The open file as it was opened, whatever has become of it on the disk. */
  async heldFile(): Promise<File | undefined> {
    const held = await this.#held;
    return held && new File([held.blob], held.name);
  }

  /** Reads the open file, in place of any work that is under way. */
  retry(): void {
    this.run(this.#readTask());
  }

  /** Rebuilds the solid first, if there is none. */
  showSolid(): void {
    if (this.mesh.value) this.preview.show.value = "model";
    else this.rebuild("stl");
  }

  /** Makes a solid or a point cloud, shows it if it is a solid, and hands it over. */
  async rebuild(
    output: Exclude<Output, "none">,
    use: (file: File) => void = () => {},
  ): Promise<void> {
    const held = this.#held;
    const settings = { ...this.settings.given.value, output };
    if (!held) return;
    if (this.#rebuilt?.settings === JSON.stringify(settings)) return use(this.#rebuilt.file);
    await this.runExtra(async (engine, onProgress) => {
      const source = await held;
      const { blob, mesh, warnings, messages } = await engine.rebuild(source, settings, onProgress);
      this.#rebuilt = {
        settings: JSON.stringify(settings),
        file: new File([blob], `${stem(source.name)}.${output}`),
      };
      const result = this.result.value;
      batch(() => {
        if (result)
          this.result.value = { ...result, summary: { ...result.summary, warnings, messages } };
        if (!mesh) return;
        this.mesh.value = mesh;
        this.preview.show.value = "model";
      });
      use(this.#rebuilt.file);
    });
  }

  #readerSettings(): DecodeSettings {
    const { plate, firmware, filamentDiameter, diameter, motion } = this.settings.given.value;
    return { plate, firmware, filamentDiameter, diameter, motion };
  }

  #forgetSolid(): void {
    this.#rebuilt = undefined;
    this.mesh.value = undefined;
    this.preview.show.value = "layers";
  }

  #readTask(): Task {
    const held = this.#held as Promise<HeldFile>;
    const settings = this.#readerSettings();
    return async (engine, onProgress, isWanted) => {
      const file = await held;
      const {
        summary,
        toolpath,
        text = file.blob,
      } = await engine.decode(file, settings, onProgress);
      const bytes = summary.resinMl === undefined ? undefined : await bytesOf(file);
      const images = bytes && (await onPage(() => openLayerImages({ bytes, name: file.name })));
      if (!isWanted()) return;
      this.freeMemoryFor(toolpath);
      const before = this.#readWith;
      // Another printer or filament changes only the totals, so the view stays where it is.
      const isSameShape =
        before && before.plate === settings.plate && before.diameter === settings.diameter;
      this.#readWith = settings;
      batch(() => {
        this.result.value = { summary, toolpath, text, images };
        this.plates.value = summary.plates;
        if (!isSameShape) this.preview.restart();
      });
    };
  }
}
