// Opens the files that the system hands to the installed app, as when one is double-clicked.

import { introduced } from "../common/errors";
import type { AppState } from "../state/app";

/** The File Handling API, which TypeScript's DOM types lack. */
interface LaunchQueue {
  setConsumer(consume: (launch: { files: readonly FileSystemFileHandle[] }) => void): void;
}

/**
 * A reload may be handed the files of the first launch again. After an update they would replace
 * the work done since.
 */
export function openLaunchedFiles(app: AppState, skipQueued: boolean): void {
  let skips = skipQueued;
  const { launchQueue } = globalThis as { launchQueue?: LaunchQueue };
  // Launches that are already queued reach the consumer during this call.
  launchQueue?.setConsumer(async ({ files }) => {
    if (skips || files.length === 0) return;
    try {
      await app.open(...(await Promise.all(files.map((handle) => handle.getFile()))));
    } catch (error) {
      const names = files.map(({ name }) => name).join(", ");
      app.notice.value = introduced(`${names} could not be opened:`, error as Error);
    }
  });
  skips = false;
}
