// What a form edits: the settings of a job, of a part, or of an entry in a list. All that it knows
// of a setting besides its value, such as its title or when it is read, comes from the engine's
// schema.

import type { ReadonlySignal } from "@preact/signals";
import type { SettingSchema } from "beadwork";
import { type Flat, flatten, nest, withChanges } from "../common/flat";
import { schemaAt } from "./layers/resolver";

/** For "a.b.c": "a", "a.b" and "a.b.c". */
const pathsDownTo = (path: string): string[] =>
  path.split(".").map((_, depth, keys) => keys.slice(0, depth + 1).join("."));

export abstract class Form {
  abstract readonly schema: SettingSchema;
  /** Why the settings cannot be used as they stand. */
  abstract readonly problem: ReadonlySignal<Error | undefined>;
  /** The form that this one is a part or an entry of. */
  readonly outer?: Form;
  /** What the engine's messages put before the paths of this form, such as "parts.0.". */
  readonly prefix: string = "";

  abstract get<T = unknown>(path: string): T;
  abstract isChanged(path: string): boolean;
  /** Whether the site's config keeps the user from changing it. */
  abstract isLocked(path: string): boolean;
  /** `undefined` goes back to the default. */
  abstract set(values: Flat): void;

  schemaOf(path: string): SettingSchema | undefined {
    return schemaAt(this.schema, path);
  }

  /**
   * As `schemaOf`, with only the choices that the machine's process has, and the one that is
   * chosen.
   */
  offeredSchemaOf(path: string): SettingSchema | undefined {
    const schema = this.schemaOf(path);
    const own = schema?.choicesByProcess?.[this.lookUp<string>("printer.process")];
    if (!schema || !own) return schema;
    const offered =
      schema.enum?.filter((choice) => own.enum.includes(choice) || choice === this.get(path)) ?? [];
    // The engine takes the process's second choice in place of one that it lacks.
    const labels = offered.map(
      (choice) => own.labels[own.enum.indexOf(choice)] ?? `As ${own.labels[1]}`,
    );
    return { ...schema, enum: offered, labels };
  }

  /** A setting's title after those of its groups, such as "Retraction: Length". */
  titleOf(path: string, separator = ": "): string {
    const titles = pathsDownTo(path).map((outer) => this.schemaOf(outer)?.title ?? outer);
    return [...new Set(titles)].join(separator);
  }

  /** What the form calls one of a setting's choices. */
  labelOf(path: string, choice: string): string {
    const { enum: choices = [], labels = [] } = this.schemaOf(path) ?? {};
    return labels[choices.indexOf(choice)] ?? String(choice);
  }

  /** Whether a setting has any effect, given the others. Its groups must have one too. */
  hasEffect(path: string): boolean {
    return pathsDownTo(path).every((outer) => {
      const { when, whenByProcess } = this.#conditionOf(outer) ?? {};
      if (!when) return true;
      const values = whenByProcess?.[this.lookUp<string>("printer.process")] ?? when.values;
      const form = this.#formWith(when.key);
      return values.includes(form.get(when.key)) && form.hasEffect(when.key);
    });
  }

  /** A setting of this form or of one round it. */
  lookUp<T = unknown>(path: string): T {
    return this.#formWith(path).get(path);
  }

  /** The schema that says when a setting is read. A part's setting is read when the job's is. */
  #conditionOf(path: string): SettingSchema | undefined {
    const own = this.schemaOf(path);
    if (own?.when || !this.schema.inherits || !this.outer) return own;
    return this.outer.#conditionOf(path);
  }

  #formWith(path: string): Form {
    return this.schemaOf(path) || !this.outer ? this : this.outer.#formWith(path);
  }
}

/** The form of one entry in a list of another form. */
export class EntryForm extends Form {
  readonly schema: SettingSchema;
  override readonly prefix: string;

  constructor(
    override readonly outer: Form,
    readonly list: string,
    index: number,
    readonly values: Flat,
    readonly set: (values: Flat) => void,
    readonly problem = outer.problem,
  ) {
    super();
    this.schema = outer.schemaOf(list)?.items ?? {};
    this.prefix = `${outer.prefix}${list}.${index}.`;
  }

  /** The form of an entry that is kept in the list itself. */
  static of(outer: Form, list: string, index: number): EntryForm {
    const entries = outer.get<Flat[]>(list);
    const own = flatten(entries[index]);
    const set = (values: Flat): void =>
      outer.set({ [list]: entries.with(index, nest(withChanges(own, values))) });
    return new EntryForm(outer, list, index, own, set);
  }

  /** Where the entry has no value of its own, it shows the one that holds round it. */
  get<T = unknown>(path: string): T {
    if (this.isChanged(path)) return this.values[path] as T;
    return this.schema.inherits && this.outer.schemaOf(path)
      ? this.outer.get(path)
      : (this.schemaOf(path)?.default as T);
  }

  isChanged(path: string): boolean {
    return path in this.values && !(this.schema.inherits && this.outer.isLocked(path));
  }

  isLocked(path: string): boolean {
    return (
      this.outer.isLocked(this.list) || Boolean(this.schema.inherits && this.outer.isLocked(path))
    );
  }
}
