// Carries over an update what a reload would lose: the open G-code, the relief, their settings and
// the tab in front. They go into a browser cache, which the next version reads once and deletes.

import { batch } from "@preact/signals";
import type { Flat } from "../common/flat";
import type { AppState, Tab } from "../state/app";
import { hold } from "../state/files";
import { newId } from "../state/parts";

/** Names the cache in this tab's session storage, so that no other tab takes it. */
const KEY = "beadwork.handover";

/** A later version reads this, so fields may be added but not changed. */
interface OpenWork {
  tab: Tab;
  viewing: { name?: string; changes: Flat };
  sleeving: { name?: string; changes: Flat };
}

/** Stores the jobs and all other open work. Throws if any of it cannot be stored. */
export async function saveHandover({ jobs, tab, viewer, sleeve }: AppState): Promise<void> {
  await jobs.stored();
  const gcode = viewer.file.value;
  const relief = sleeve.relief.value;
  const work: OpenWork = {
    tab: tab.value,
    viewing: { name: gcode?.name, changes: viewer.settings.changes.value },
    sleeving: { name: relief?.name, changes: sleeve.settings.changes.value },
  };
  const name = `${KEY}.${newId()}`;
  try {
    const cache = await caches.open(name);
    if (gcode) await cache.put("viewing", new Response(gcode));
    if (relief) await cache.put("sleeving", new Response(relief.blob));
    await cache.put("desk", Response.json(work));
    sessionStorage.setItem(KEY, name);
  } catch (error) {
    await caches.delete(name);
    throw error;
  }
}

/** Opens the work that `saveHandover` stored. Returns whether this load follows an update. */
export async function restoreHandover(app: AppState): Promise<boolean> {
  const cache = await claimCache();
  const work: OpenWork | undefined = await (await cache?.match("desk"))?.json();
  if (!cache || !work) return false;
  const fileOf = async (key: "viewing" | "sleeving"): Promise<File | undefined> => {
    const blob = await (await cache.match(key))?.blob();
    return blob && new File([blob], work[key].name ?? key);
  };
  const gcode = await fileOf("viewing");
  const reliefFile = await fileOf("sleeving");
  const relief = reliefFile && (await hold(reliefFile));
  batch(() => {
    if (gcode) app.viewer.open(gcode);
    app.viewer.settings.replace(work.viewing.changes);
    app.sleeve.relief.value = relief;
    app.sleeve.settings.replace(work.sleeving.changes);
    app.show(work.tab);
  });
  return true;
}

/** Opens this tab's cache and deletes it. It stays readable to whoever has it open. */
async function claimCache(): Promise<Cache | undefined> {
  try {
    const name = sessionStorage.getItem(KEY);
    if (!name) return undefined;
    sessionStorage.removeItem(KEY);
    const cache = await caches.open(name);
    await caches.delete(name);
    return cache;
  } catch {
    // With storage blocked, nothing can have been handed over.
    return undefined;
  }
}
