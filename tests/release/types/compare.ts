// Compares a type of the release with today's. A comparison is `never` if programs written against
// the release still compile, and otherwise names what broke, which tsc then prints.

/** Compiles only if nothing broke. */
export type Kept<Broken extends never> = Broken;

/** Types of the platform, which are compared whole. */
type Opaque = ArrayBufferView | ArrayBuffer | URL | Request | Response | Promise<unknown>;

/** With every union of strings as `string`, because such a union may grow. */
type Widened<T> = T extends string
  ? string
  : T extends Opaque
    ? T
    : T extends (...given: infer Given extends unknown[]) => infer Result
      ? (...given: WidenedEach<Given>) => Widened<Result>
      : T extends object
        ? WidenedEach<T>
        : T;
type WidenedEach<T> = { [Key in keyof T]: Widened<T[Key]> };

/** The key's type, in those members of a union that have it. */
type At<T, Key> = T extends unknown ? (Key extends keyof T ? T[Key] : never) : never;

/**
 * The paths of the keys and the strings that `Old` has and `New` lacks. Assignability alone misses
 * an optional key that is gone. `Depth` ends the descent into a type that holds itself.
 */
type Lost<Old, New, Path extends string, Depth extends 0[] = []> = Depth["length"] extends 9
  ? never
  : Old extends string
    ? Old extends New
      ? never
      : `${Path} lacks "${Old}"`
    : Old extends Opaque | ((...given: never) => unknown)
      ? never
      : Old extends readonly (infer Item)[]
        ? Lost<Item, At<Extract<New, readonly unknown[]>, number>, `${Path}[]`, [...Depth, 0]>
        : Old extends object
          ? {
              [Key in keyof Old & string]: LostAt<Old, New, Key, `${Path}.${Key}`, Depth>;
            }[keyof Old & string]
          : never;
type LostAt<Old, New, Key extends keyof Old, Path extends string, Depth extends 0[]> = [
  At<New, Key>,
] extends [never]
  ? [Old[Key]] extends [never]
    ? never
    : `${Path} is gone`
  : Lost<Old[Key], At<New, Key>, Path, [...Depth, 0]>;

/** For a value that a program gives: all that it could give is still taken. */
export type Given<Old, New, Name extends string = ""> =
  Lost<Old, New, Name> | ([Widened<Old>] extends [Widened<New>] ? never : `${Name} takes less`);

/** For a value that a program reads: all that it could read is still there, with its type. */
export type Read<Old, New, Name extends string = ""> =
  | Lost<Old, New, Name>
  | ([Widened<New>] extends [Widened<Old>] ? never : `${Name} gives another type`);

/** For a value that a program both builds and reads, as it does settings. */
export type Both<Old, New> = Given<Old, New> | Read<Old, New>;

/** For a module: each export is there, and each function takes and gives what it did. */
export type Exports<Old, New> = {
  [Name in keyof Old & string]: Name extends keyof New
    ? Export<Old[Name], New[Name], Name>
    : `${Name} is gone`;
}[keyof Old & string];

type Export<Old, New, Name extends string> = Old extends (
  ...given: infer OldGiven
) => infer OldResult
  ? New extends (...given: infer NewGiven) => infer NewResult
    ? Given<OldGiven, NewGiven, `${Name}'s arguments`> | Read<OldResult, NewResult, `${Name}()`>
    : `${Name} is not a function`
  : Read<Old, New, Name>;

// The comparisons themselves, on made-up types: what may grow passes, and each kind of break fails.

type Sample = { size: number; mode?: "a" | "b"; list: { x?: number }[] };
type Call = { run(sample: Sample): Sample };

export type MayGrow = [
  Kept<Both<Sample, { size: number; mode?: "a" | "b" | "c"; list: { x?: number; y?: 1 }[] }>>,
  Kept<Exports<Call, { run(sample: Sample, more?: 1): Sample & { more: 1 }; other(): void }>>,
];

export type MayNotChange = [
  // @ts-expect-error A choice is gone.
  Kept<Read<Sample, { size: number; mode?: "a"; list: { x?: number }[] }>>,
  // @ts-expect-error An optional key in a list is gone.
  Kept<Given<Sample, { size: number; mode?: "a" | "b"; list: { y?: number }[] }>>,
  // @ts-expect-error A key of a result may be missing.
  Kept<Read<Sample, Partial<Sample>>>,
  // @ts-expect-error An argument needs a new key.
  Kept<Exports<Call, { run(sample: Sample & { more: 1 }): Sample }>>,
  // @ts-expect-error A function needs a new argument.
  Kept<Exports<Call, { run(sample: Sample, more: 1): Sample }>>,
  // @ts-expect-error A function is renamed.
  Kept<Exports<Call, { walk(sample: Sample): Sample }>>,
];
