import { computed, signal } from "@preact/signals";
import { type Resolved, resolveSettings, type SettingSchema, type SettingsOf, settingsSchema } from "beadwork";
import { recall, remember } from "./storage";

const STORED_VERSION = 1;
/** The settings that choose the defaults of others. */
const PRESETS = ["machine", "material"];

/** Values by their dotted paths. */
type Flat = Record<string, unknown>;

function flatten(value: unknown, path = ""): Flat {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return { [path]: value };
  const inner = Object.entries(value).map(([key, child]) => flatten(child, path ? `${path}.${key}` : key));
  return Object.assign({}, ...inner);
}

function nest(flat: Flat): Flat {
  const nested: Flat = Object.create(null);
  for (const [path, value] of Object.entries(flat)) {
    const keys = path.split(".");
    let group = nested;
    for (const key of keys.slice(0, -1)) {
      group[key] ??= Object.create(null);
      group = group[key] as Flat;
    }
    group[keys.at(-1) as string] = value;
  }
  return nested;
}

const only = (flat: Flat, keep: (path: string) => boolean): Flat =>
  Object.fromEntries(Object.entries(flat).filter(([path]) => keep(path)));

/** The settings of one job: what the user changed, over the presets. */
export class SettingsStore<Job extends keyof SettingsOf = keyof SettingsOf> {
  readonly schema: SettingSchema;
  readonly #job: Job;
  readonly #isStored: (path: string) => boolean;
  readonly #changes = signal<Flat>({});
  readonly #defaults = computed(() =>
    flatten(this.#resolve(only(this.#changes.value, (path) => PRESETS.includes(path)))),
  );

  /** The user's changes, as the engine takes them. */
  readonly given = computed(() => nest(this.#changes.value) as SettingsOf[Job]);
  /** Why the settings cannot be used as they stand. */
  readonly problem = computed(() => this.#problemWith(this.#changes.value));
  /** What went wrong with storing or recalling them. */
  readonly storageProblem = signal<string | undefined>(undefined);

  constructor(job: Job, isStored: (path: string) => boolean = () => true) {
    this.#job = job;
    this.#isStored = isStored;
    this.schema = settingsSchema(job);
    this.#recall();
  }

  schemaOf(path: string): SettingSchema | undefined {
    return path.split(".").reduce<SettingSchema | undefined>((group, key) => group?.properties?.[key], this.schema);
  }

  get<T = unknown>(path: string): T {
    return (this.isChanged(path) ? this.#changes.value[path] : this.#defaults.value[path]) as T;
  }

  isChanged(path: string): boolean {
    return path in this.#changes.value;
  }

  /** `undefined` goes back to the default. */
  set(values: Flat): void {
    const before = this.#defaults.value;
    const isDefault = (path: string): boolean =>
      !PRESETS.includes(path) && JSON.stringify(values[path]) === JSON.stringify(before[path]);
    const changes = only(
      { ...this.#changes.value, ...values },
      (path) => !(path in values) || (values[path] !== undefined && !isDefault(path)),
    );
    // A temperature that was tuned for one material must not carry over to another.
    const after = flatten(this.#resolve(only(changes, (path) => PRESETS.includes(path))));
    this.#changes.value = only(
      changes,
      (path) => path in values || JSON.stringify(after[path]) === JSON.stringify(before[path]),
    );
    if (!this.problem.value) this.#store();
  }

  reset(which: (path: string) => boolean): void {
    const paths = Object.keys(this.#changes.value).filter((path) => !PRESETS.includes(path) && which(path));
    if (paths.length > 0) this.set(Object.fromEntries(paths.map((path) => [path, undefined])));
  }

  #resolve(changes: Flat): Resolved<SettingsOf[Job]> {
    return resolveSettings(this.#job, nest(changes) as SettingsOf[Job]);
  }

  #problemWith(changes: Flat): string | undefined {
    try {
      this.#resolve(changes);
      return undefined;
    } catch (error) {
      return (error as Error).message;
    }
  }

  #store(): void {
    const json = JSON.stringify({ version: STORED_VERSION, ...nest(only(this.#changes.value, this.#isStored)) });
    if (!remember(`settings.${this.#job}`, json)) {
      this.storageProblem.value =
        "This browser's storage is full or blocked, so your settings will not survive a reload.";
    }
  }

  #recall(): void {
    const key = `settings.${this.#job}`;
    const json = recall(key);
    if (json === undefined) return;
    try {
      const stored = JSON.parse(json);
      this.#changes.value = only(flatten(stored), (path) => path !== "version");
      resolveSettings(this.#job, stored);
    } catch (error) {
      this.#changes.value = {};
      remember(`${key}.unreadable`, json);
      this.storageProblem.value = `Your stored settings were set aside, and the defaults are in use. ${(error as Error).message}`;
    }
  }
}
