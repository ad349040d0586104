// The package gives its sources as its types, and they do not pass this project's checks.
// tsconfig.json points here.

export function decompress(packed: Uint8Array): Uint8Array;
