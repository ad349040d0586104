import { compile, type InitInput } from "./compile.js";
export * from "./engine.js";
export { engineInfo, type InitOutput, initSync, type SyncInitInput } from "./instance.js";
export { compile, type InitInput };
/** Where the engine's wasm file is, for a page that compiles it once and hands it to its workers. */
export declare const wasmUrl: URL;
export interface InitOptions {
    /** In place of the package's own file. A compiled module can use threads only if `compile` made it `shared`. */
    wasm?: InitInput | Promise<InitInput>;
    /**
     * How many threads work, the caller's included. Unless given, it is one for each core, up to 8, in a worker of a
     * cross-origin isolated page, and 1 anywhere else. Where threads cannot start, one does all the work.
     */
    threads?: number;
    /**
     * On shared memory. Any thread can store 1 in its first element and notify it, and the engine's work ends with the
     * error `interrupted`. It is of no effect where threads cannot start.
     */
    stop?: Int32Array;
}
/** Any object has the type of a compiled module, so wrong options would pass as one. */
type WasmAlone = InitOptions["wasm"] & {
    [Key in keyof InitOptions]?: never;
};
/** Loads the engine. Await it once before any other call. Called again with other options, it starts a new engine. */
export default function init(given?: InitOptions | WasmAlone): Promise<void>;
