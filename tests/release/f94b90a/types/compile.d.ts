export type InitInput = RequestInfo | URL | Response | BufferSource | WebAssembly.Module;
/** Compiles the engine once, for `init` in any number of workers. Only a `shared` module can use threads. */
export declare function compile(wasm: InitInput | Promise<InitInput>, { shared }?: {
    shared?: boolean;
}): Promise<WebAssembly.Module>;
