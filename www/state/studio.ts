import { computed, signal } from "@preact/signals";
import { Printing } from "./printing";

/** Everything that the page knows. */
export class Studio {
  readonly printing = new Printing();
  readonly workspace = computed(() => this.printing);
  /** The name of a file that is being read. */
  readonly opening = signal<string | undefined>(undefined);
  /** Why the last file did not open. */
  readonly notice = signal<string | undefined>(undefined);

  async open(file: File): Promise<void> {
    this.opening.value = file.name;
    this.notice.value = undefined;
    try {
      await this.printing.open({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
    } catch (error) {
      this.notice.value = (error as Error).message;
    }
    this.opening.value = undefined;
  }
}
