import { computed, signal } from "@preact/signals";
import { isGcode } from "beadwork";
import { Printing } from "./printing";
import { Sleeving } from "./sleeving";
import { Viewing } from "./viewing";
import type { OpenFile } from "./workspace";

export type Tab = "printing" | "viewing" | "sleeving";

/** Enough of a file to tell what it is, unless it is a zip. */
const START_BYTES = 1 << 18;

async function holdsGcode(file: File): Promise<boolean> {
  const isZip = (await file.slice(0, 2).text()) === "PK";
  return isGcode(await (isZip ? file : file.slice(0, START_BYTES)).arrayBuffer());
}

/** Everything that the page knows. Each tab keeps its work while another is in front. */
export class Studio {
  readonly printing = new Printing();
  readonly viewing = new Viewing();
  readonly sleeving = new Sleeving();
  readonly tab = signal<Tab>("printing");
  readonly workspace = computed(() => this[this.tab.value]);
  /** The name of a file that is being read. */
  readonly opening = signal<string | undefined>(undefined);
  /** Why the last file did not open. */
  readonly notice = signal<string | undefined>(undefined);

  show(tab: Tab): void {
    this.tab.value = tab;
    if (tab === "sleeving") this.sleeving.wanted.value = true;
  }

  /** On the Sleeve tab, anything but G-code is a relief. */
  open(file: File): Promise<void> {
    return this.#opening(file.name, async () => {
      if (await holdsGcode(file)) {
        this.viewing.open(file);
        this.tab.value = "viewing";
        return;
      }
      const opened = { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
      if (this.tab.value === "sleeving") this.sleeving.relief.value = opened;
      else await this.#print(opened);
    });
  }

  /** Rebuilds the open G-code's solid, and slices that. */
  sliceAgain(): void {
    this.viewing.rebuild("stl", (solid) => this.#opening(solid.name, () => this.#print(solid)));
  }

  async #print(model: OpenFile): Promise<void> {
    await this.printing.open(model);
    this.tab.value = "printing";
  }

  async #opening(name: string, work: () => Promise<void>): Promise<void> {
    this.opening.value = name;
    this.notice.value = undefined;
    try {
      await work();
    } catch (error) {
      this.notice.value = (error as Error).message;
    }
    this.opening.value = undefined;
  }
}
