import { type Functions } from "./bindings.js";
export interface Instance {
    module: WebAssembly.Module;
    memory: WebAssembly.Memory;
    exports: WebAssembly.Exports;
    functions: Functions;
    /** The workers that share its memory. */
    helpers: {
        terminate(): unknown;
    }[];
    threads: number;
    stop?: Int32Array;
    hasFailed?: boolean;
    /** It took the place of one that failed, and has no pool until `init` is awaited again. */
    isStandIn?: boolean;
}
export declare let current: Instance | undefined;
/** A shared memory reserves its greatest size at once, and a phone may refuse that much. */
export declare function sharedMemory(maximum?: number): WebAssembly.Memory;
export declare function instantiateOn(module: WebAssembly.Module, memory: WebAssembly.Memory): Promise<Instance>;
export declare const instantiate: (module: WebAssembly.Module) => Promise<Instance>;
export declare function replace(next: Instance): Instance;
export type SyncInitInput = BufferSource | WebAssembly.Module;
export type InitOutput = WebAssembly.Exports & {
    readonly memory: WebAssembly.Memory;
};
/** Loads the engine at once, on one thread, unless it is loaded. */
export declare function initSync(given: SyncInitInput | {
    module: SyncInitInput;
}): InitOutput;
/** The threads at work, and the engine's memory. That never shrinks, so it is also the most that was needed. */
export declare function engineInfo(): {
    threads: number;
    memoryBytes: number;
};
/** A browser lets a terminated worker run on for seconds, unless its code ends by itself. */
export declare function stopThreads({ functions }: Instance): void;
export declare function call(name: string, args: never[]): unknown;
