// Hands a file to the browser to download.

/** Long enough for a slow disk to have begun the download. */
const KEEP_MS = 60_000;

export function save(contents: Blob | Uint8Array<ArrayBuffer>, name: string): void {
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
}
