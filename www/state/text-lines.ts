// Reads a few lines from anywhere in a G-code file of any size. The file is scanned in chunks, and
// only the number of lines before each chunk is kept.

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
/** The file is scanned in chunks, between which the page stays responsive. */
const CHUNK_BYTES = 1 << 20;
/** In bytes. The rest of a longer line is left out. */
const LONGEST_SHOWN = 200;

/**
 * Random access to the lines of a file. It is only scanned as far as it has been read, and never
 * held whole.
 */
export class TextLines {
  readonly #file: Blob;
  /** How many lines have ended before each chunk. */
  readonly #endedBefore = [0];
  /** The chunk that was read last, which is likely to be wanted again. */
  #last?: { index: number; chunk: Promise<Chunk> };

  constructor(file: Blob) {
    this.#file = file;
  }

  /** Up to `count` lines from line number `first`, counted from 1. */
  async read(first: number, count: number): Promise<string[]> {
    const lines: number[][] = [];
    // Start at the last chunk that is known to begin before the first line.
    const known = this.#endedBefore.findLastIndex((ended) => ended < first - 1);
    let index = Math.max(known, 0);
    for (; index * CHUNK_BYTES < this.#file.size; index++) {
      const { bytes, ends } = await this.#chunk(index);
      const before = this.#endedBefore[index] as number;
      this.#endedBefore[index + 1] = before + ends.length;
      for (let line = Math.max(first - 1 - before, 0); line <= ends.length; line++) {
        const place = before + line + 1 - first;
        const start = ends[line - 1] ?? 0;
        if (place >= count) return lines.map(decode);
        const part = bytes.subarray(
          start,
          Math.min(ends[line] ?? bytes.length, start + LONGEST_SHOWN),
        );
        // A line may begin in one chunk and end in the next.
        if (part.length > 0)
          lines[place] = [...(lines[place] ?? []), ...part].slice(0, LONGEST_SHOWN);
      }
    }
    return lines.map(decode);
  }

  #chunk(index: number): Promise<Chunk> {
    if (this.#last?.index !== index)
      this.#last = { index, chunk: readChunk(this.#file, index * CHUNK_BYTES) };
    return this.#last.chunk;
  }
}

interface Chunk {
  bytes: Uint8Array;
  /** Where the line after each line end begins. */
  ends: number[];
}

async function readChunk(file: Blob, start: number): Promise<Chunk> {
  // One byte more tells whether a carriage return at the very end stands alone.
  const ahead = new Uint8Array(await file.slice(start, start + CHUNK_BYTES + 1).arrayBuffer());
  const bytes: Uint8Array = ahead.subarray(0, CHUNK_BYTES);
  const ends: number[] = [];
  for (let at = 0; at < bytes.length; at++) {
    if (ahead[at] === LINE_FEED || (ahead[at] === CARRIAGE_RETURN && ahead[at + 1] !== LINE_FEED))
      ends.push(at + 1);
  }
  return { bytes, ends };
}

/** UTF-8 if it is valid, and otherwise Latin-1. */
function decode(line: number[]): string {
  const bytes = Uint8Array.from(line);
  const text = new TextDecoder().decode(bytes);
  return (text.includes("\uFFFD") ? new TextDecoder("latin1").decode(bytes) : text).trimEnd();
}
