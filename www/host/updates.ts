// Installs the service worker, and watches for later versions of the site. One that is found is
// only offered: the page reloads when the user agrees, with the open work handed over.

import { signal } from "@preact/signals";
import type { AppState } from "../state/app";
import { saveHandover } from "./handover";

const WORKER = "sw.js";
const CHECK_EVERY_MS = 3_600_000;

/** Whether another version is on offer. */
export const hasUpdate = signal(false);

let registration: ServiceWorkerRegistration | undefined;

/**
 * Does nothing where there are no service workers: on plain HTTP, in a sandboxed frame, or with
 * storage blocked.
 */
export async function workOffline(): Promise<void> {
  try {
    const workers = navigator.serviceWorker;
    let controller = workers.controller;
    // Another tab took the update. This one goes on as it is until its user agrees too.
    workers.addEventListener("controllerchange", () => {
      if (controller) hasUpdate.value = true;
      controller = workers.controller;
    });
    controller?.postMessage("started");
    registration = await workers.register(WORKER);
    watch(registration);
  } catch {}
}

/** Sets `hasUpdate` once a new version is installed, and asks the server for one now and then. */
function watch(registered: ServiceWorkerRegistration): void {
  const offerIfWaiting = (): void => {
    if (registered.waiting && registered.active) hasUpdate.value = true;
    registered.installing?.addEventListener("statechange", offerIfWaiting, { once: true });
  };
  const check = (): Promise<unknown> =>
    registered.update().catch(() => leaveIfReplaced(registered));
  registered.addEventListener("updatefound", offerIfWaiting);
  offerIfWaiting();
  if (registered.active) check();
  setInterval(check, CHECK_EVERY_MS);
}

/**
 * Unregisters a worker that the server does not have. Otherwise the cached copy would for ever hide
 * what is served here, such as another project on localhost.
 */
async function leaveIfReplaced(registered: ServiceWorkerRegistration): Promise<void> {
  const response = await fetch(WORKER, { cache: "no-store" }).catch(() => undefined);
  const isPage = response?.ok && response.headers.get("Content-Type")?.includes("text/html");
  if (response?.status === 404 || isPage) hasUpdate.value = await registered.unregister();
}

/**
 * Reloads into the new version. If the open work cannot be stored, it throws and changes nothing.
 */
export async function takeUpdate(app: AppState): Promise<void> {
  await saveHandover(app);
  const waiting = registration?.waiting;
  if (waiting) {
    await new Promise((replaced) => {
      waiting.addEventListener("statechange", replaced);
      waiting.postMessage("take over");
    });
  }
  location.reload();
}
