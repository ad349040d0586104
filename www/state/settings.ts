import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { type Resolved, resolveSettings, type SettingSchema, type SettingsOf, settingsSchema } from "beadwork";
import { type Flat, filterPaths, flatten, isSame, nest, withChanges } from "../common/flat";
import { readStored, writeStored } from "../common/storage";
import { isListedKey, listedKey, PRESETS, type Preset, type Rules, type SitePreset } from "../site/rules";
import { site } from "../site/site";
import { Form } from "./form";

const STORED_VERSION = 1;

/** Whether a setting chooses the defaults of others. */
const isPreset = (path: string): boolean => PRESETS.includes(path as Preset) || isListedKey(path);

/** The settings of one job: what the user changed, over the presets and under the site's locks. */
export class SettingsStore<Job extends keyof SettingsOf = keyof SettingsOf> extends Form {
  readonly schema: SettingSchema;
  readonly #job: Job;
  readonly #rules: Rules;
  readonly #isStored: (path: string) => boolean;
  readonly #changes = signal<Flat>({});
  readonly #defaults = computed(() => this.#defaultsWith(this.#changes.value));

  readonly changes: ReadonlySignal<Flat> = this.#changes;
  /** All that differs from the built-in presets: the user's changes, and the site's printer, material and locks. */
  readonly applied = computed(() => this.#rules.applied(this.#changes.value));
  /** The same, as the engine takes it. */
  readonly given = computed(() => nest(this.applied.value) as SettingsOf[Job]);
  readonly problem = computed(
    () => this.#rules.problemWith(this.#changes.value) ?? this.#problemWith(this.applied.value),
  );
  /** What went wrong with storing or recalling them. */
  readonly storageProblem = signal<Error | undefined>(undefined);

  constructor(job: Job, isStored: (path: string) => boolean = () => true) {
    super();
    this.#job = job;
    this.#rules = site.rules[job];
    this.#isStored = isStored;
    this.schema = settingsSchema(job);
    this.#changes.value = this.#rules.withFirst(this.#load());
  }

  get<T = unknown>(path: string): T {
    return (path in this.applied.value ? this.applied.value : this.#defaults.value)[path] as T;
  }

  isChanged(path: string): boolean {
    return path in this.#changes.value && !this.isLocked(path);
  }

  isLocked(path: string): boolean {
    return this.#rules.isLocked(path);
  }

  /** The site's own printer or material that is in use. */
  listed(preset: Preset): SitePreset | undefined {
    return this.#rules.chosen(preset, this.#changes.value);
  }

  /** Leaves what is locked as it is. Unless told not to, it keeps the result for the next visit. */
  set(wanted: Flat, keep = true): void {
    const values = filterPaths(wanted, (path) => !this.isLocked(path));
    // A built-in preset and a listed one take each other's place.
    for (const preset of PRESETS) {
      if (wanted[listedKey(preset)] !== undefined) values[preset] = undefined;
      else if (values[preset] !== undefined) values[listedKey(preset)] = undefined;
    }
    const all = withChanges(this.#changes.value, values);
    const [before, after] = [this.#defaults.value, this.#defaultsWith(all)];
    // A temperature that was tuned for one material must not carry over to another.
    const stays = (path: string): boolean =>
      path in values ? !isSame(values[path], after[path]) : isSame(after[path], before[path]);
    this.#changes.value = filterPaths(all, (path) => isPreset(path) || stays(path));
    if (keep && !this.problem.value) this.#store();
  }

  /** Takes all its changes from elsewhere. Unless told to, it does not keep them for the next visit. */
  replace(changes: Flat, keep = false): void {
    this.#changes.value = keep ? changes : this.#rules.recognised(changes);
    if (keep && !this.problem.value) this.#store();
  }

  reset(which: (path: string) => boolean): void {
    const paths = Object.keys(this.#changes.value).filter((path) => !isPreset(path) && which(path));
    if (paths.length > 0) this.set(Object.fromEntries(paths.map((path) => [path, undefined])));
  }

  #defaultsWith(changes: Flat): Flat {
    const presets = filterPaths(this.#rules.applied(changes), isPreset);
    return { ...flatten(this.#resolve(presets)), ...this.#rules.base(changes), ...this.#rules.pinned };
  }

  #resolve(changes: Flat): Resolved<SettingsOf[Job]> {
    return resolveSettings(this.#job, nest(changes) as SettingsOf[Job]);
  }

  #problemWith(changes: Flat): Error | undefined {
    try {
      this.#resolve(changes);
      return undefined;
    } catch (error) {
      return error as Error;
    }
  }

  #store(): void {
    const json = JSON.stringify({ version: STORED_VERSION, ...nest(filterPaths(this.#changes.value, this.#isStored)) });
    if (!writeStored(`settings.${this.#job}`, json)) {
      this.storageProblem.value = new Error(
        "This browser's storage is full or blocked, so your settings will not survive a reload.",
      );
    }
  }

  #load(): Flat {
    const key = `settings.${this.#job}`;
    const json = readStored(key);
    if (json === undefined) return {};
    try {
      const stored = flatten(JSON.parse(json));
      // Settings that are sound alone stay, even if they conflict with the site's: the form shows what to put right.
      if (this.#problemWith(this.#rules.applied(stored)))
        this.#resolve(filterPaths(stored, (path) => !isListedKey(path)));
      return filterPaths(stored, (path) => path !== "version");
    } catch (error) {
      writeStored(`${key}.unreadable`, json);
      this.storageProblem.value = new Error(
        `Your stored settings were set aside, and the defaults are in use. ${(error as Error).message}`,
      );
      return {};
    }
  }
}
