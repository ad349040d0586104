// Installs the service worker, and offers the versions that it finds later.

import { signal } from "@preact/signals";
import type { AppState } from "../state/app";
import { saveHandover } from "./handover";

const WORKER = "sw.js";
const CHECK_EVERY_MS = 3_600_000;

/** Whether another version is on offer. */
export const hasUpdate = signal(false);

let registration: ServiceWorkerRegistration | undefined;

/** Does nothing where there are no service workers: on plain HTTP, in a sandboxed frame, or with storage blocked. */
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

function watch(registered: ServiceWorkerRegistration): void {
  const look = (): void => {
    if (registered.waiting && registered.active) hasUpdate.value = true;
    registered.installing?.addEventListener("statechange", look, { once: true });
  };
  const check = (): Promise<unknown> => registered.update().catch(() => leaveIfReplaced(registered));
  registered.addEventListener("updatefound", look);
  look();
  if (registered.active) check();
  setInterval(check, CHECK_EVERY_MS);
}

/** Otherwise the kept copy would for ever hide what is served here now, such as another project on localhost. */
async function leaveIfReplaced(registered: ServiceWorkerRegistration): Promise<void> {
  const response = await fetch(WORKER, { cache: "no-store" }).catch(() => undefined);
  const isPage = response?.ok && response.headers.get("Content-Type")?.includes("text/html");
  if (response?.status === 404 || isPage) hasUpdate.value = await registered.unregister();
}

/** Reloads into the new version. If the open work cannot be stored, it throws and changes nothing. */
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
