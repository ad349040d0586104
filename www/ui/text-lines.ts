const [LINE_FEED, RETURN] = [10, 13];
/** The start of every so many lines is noted, which keeps the index of a huge file small. */
const STRIDE = 256;
const LONGEST_SHOWN = 200;

/** Random access to the lines of a file. It is only scanned as far as it has been read. */
export class TextLines {
  readonly #bytes: Uint8Array;
  readonly #starts = [0];

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  /** Up to `count` lines from line number `first`, counted from 1. */
  read(first: number, count: number): string[] {
    const block = Math.floor((first - 1) / STRIDE);
    while (this.#starts.length <= block) this.#starts.push(this.#skip(this.#starts.at(-1) as number, STRIDE));
    const lines: string[] = [];
    let start = this.#skip(this.#starts[block] as number, (first - 1) % STRIDE);
    while (lines.length < count && start < this.#bytes.length) {
      const end = this.#skip(start, 1);
      lines.push(decode(this.#bytes.subarray(start, Math.min(end, start + LONGEST_SHOWN))).trimEnd());
      start = end;
    }
    return lines;
  }

  #skip(from: number, lines: number): number {
    const bytes = this.#bytes;
    let at = from;
    for (let left = lines; left > 0 && at < bytes.length; at++) {
      if (bytes[at] === LINE_FEED || (bytes[at] === RETURN && bytes[at + 1] !== LINE_FEED)) left--;
    }
    return at;
  }
}

function decode(line: Uint8Array): string {
  const text = new TextDecoder().decode(line);
  return text.includes("\uFFFD") ? new TextDecoder("latin1").decode(line) : text;
}
