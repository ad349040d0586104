// What a form edits: the settings of a job, of a part, or of an entry in a list.

import type { ReadonlySignal } from "@preact/signals";
import type { SettingSchema } from "beadwork";
import { type Flat, flatten, nest, withChanges } from "../common/flat";
import { hasEffectIn } from "./processes";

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
    const inner = (group: SettingSchema | undefined, key: string) =>
      /^\d+$/.test(key) ? group?.items : group?.properties?.[key];
    return path.split(".").reduce(inner, this.schema);
  }

  /** Whether a setting has any effect, given the others. */
  hasEffect(path: string): boolean {
    const decided = hasEffectIn(
      this.lookUp("printer.process"),
      path,
      this.lookUp("support.style"),
      Boolean(this.outer),
    );
    if (decided !== undefined) return decided;
    return path.split(".").every((_, depth, keys) => {
      const when = this.#condition(keys.slice(0, depth + 1).join("."));
      if (!when) return true;
      const owner = this.#ownerOf(when.key);
      return when.values.includes(owner.get(when.key)) && owner.hasEffect(when.key);
    });
  }

  /** A setting of this form or of one round it. */
  lookUp<T = unknown>(path: string): T {
    return this.#ownerOf(path).get(path);
  }

  #condition(path: string): SettingSchema["when"] {
    return this.schemaOf(path)?.when ?? (this.schema.inherits && this.outer ? this.outer.#condition(path) : undefined);
  }

  #ownerOf(path: string): Form {
    return this.schemaOf(path) || !this.outer ? this : this.outer.#ownerOf(path);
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
    const set = (values: Flat): void => outer.set({ [list]: entries.with(index, nest(withChanges(own, values))) });
    return new EntryForm(outer, list, index, own, set);
  }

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
    return this.outer.isLocked(this.list) || Boolean(this.schema.inherits && this.outer.isLocked(path));
  }
}
