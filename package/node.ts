// Node's own modules. Asking `process` for them, and not importing them, keeps bundlers out of it.

export interface NodePort {
  on(event: string, listener: (data: never) => void): void;
  postMessage(message: unknown): void;
}

interface NodeModules {
  "node:fs/promises": { readFile(url: URL): Promise<Uint8Array<ArrayBuffer>> };
  "node:worker_threads": {
    Worker: new (
      url: URL,
      options: { execArgv: string[] },
    ) => NodePort & { terminate(): unknown; unref(): void };
    parentPort: NodePort | null;
  };
}

/** Outside Node, there is none. */
export function nodeModule<Name extends keyof NodeModules>(
  name: Name,
): NodeModules[Name] | undefined {
  const { process } = globalThis as {
    process?: { getBuiltinModule?(name: Name): NodeModules[Name] };
  };
  return process?.getBuiltinModule?.(name);
}
