// Files that the system opens with the installed app.

import type { AppState } from "../state/app";

interface LaunchQueue {
  setConsumer(consume: (launch: { files: readonly FileSystemFileHandle[] }) => void): void;
}

/** A reload may be handed the files of the first launch again. After an update they would replace the work done since. */
export function openLaunchedFiles(app: AppState, skipQueued: boolean): void {
  let skips = skipQueued;
  (globalThis as { launchQueue?: LaunchQueue }).launchQueue?.setConsumer(async ({ files }) => {
    if (skips || files.length === 0) return;
    try {
      await app.open(...(await Promise.all(files.map((handle) => handle.getFile()))));
    } catch (error) {
      app.notice.value = new Error(
        `${files.map(({ name }) => name).join(", ")} could not be opened: ${(error as Error).message}`,
      );
    }
  });
  skips = false;
}
