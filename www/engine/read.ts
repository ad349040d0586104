// The page keeps files as Blobs, which lie outside its memory and reach a worker without a copy.
// Workers read them.

import type { Placement } from "beadwork";

const CHUNK_BYTES = 1 << 21;

/** A file as the page keeps it. */
export interface HeldFile {
  name: string;
  blob: Blob;
}

export interface HeldModel extends HeldFile {
  placement?: Placement;
}

/**
 * Reads files into buffers that give their memory back at once, without waiting for the garbage
 * collector.
 */
export class Reader {
  readonly #buffers = new Map<Blob, Uint8Array<ArrayBuffer>>();

  /** Lends a reader to one call of the engine. */
  static async during<T>(call: (reader: Reader) => Promise<T>): Promise<T> {
    const reader = new Reader();
    return call(reader).finally(() => reader.release());
  }

  /** Copies of a part get the very same bytes, which the engine then parses once. */
  async one<Held extends HeldFile>({ blob, ...rest }: Held) {
    const bytes = this.#buffers.get(blob) ?? (await readShrinkable(blob, rest.name));
    this.#buffers.set(blob, bytes);
    return { ...rest, bytes };
  }

  async all(models: HeldModel[]) {
    const read = [];
    for (const { name, blob, placement } of models) {
      read.push(await this.one({ name, blob, ...(placement && { placement }) }));
    }
    return read;
  }

  release(): void {
    for (const { buffer } of this.#buffers.values()) if (buffer.resizable) buffer.resize(0);
    this.#buffers.clear();
  }
}

export const unreadable = (name: string): Error =>
  Object.assign(new Error(`${name} cannot be read. If it was changed or moved, open it again.`), {
    name: "BeadworkError",
  });

/** Reads a Blob into a buffer that can be shrunk to nothing. */
async function readShrinkable(blob: Blob, name: string): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = roomFor(blob, name);
  try {
    // One buffer goes round, where a buffer for each chunk would pile up as garbage.
    const chunks = byteReader(blob);
    if (!chunks) bytes.set(new Uint8Array(await blob.arrayBuffer()));
    for (
      let at = 0, chunk = new Uint8Array(CHUNK_BYTES);
      chunks && at < blob.size;
      at += chunk.length
    ) {
      const { value } = await chunks.read(new Uint8Array(chunk.buffer));
      if (!value?.length) throw unreadable(name);
      bytes.set(value, at);
      chunk = value;
    }
  } catch {
    throw unreadable(name);
  }
  return bytes;
}

function roomFor({ size }: Blob, name: string): Uint8Array<ArrayBuffer> {
  try {
    return new Uint8Array(new ArrayBuffer(size, { maxByteLength: size }));
  } catch {
    const problem = `Beadwork ran out of memory while reading ${name}.`;
    throw new Error(`${problem} Close other jobs or tabs, or simplify it.`);
  }
}

/** Safari's streams of Blobs cannot fill a buffer that they are given. */
function byteReader(blob: Blob): ReadableStreamBYOBReader | undefined {
  try {
    return blob.stream().getReader({ mode: "byob" });
  } catch {
    return undefined;
  }
}
