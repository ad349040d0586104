// Fetches config.json and fills in `site`. The last copy that could be read is kept in local
// storage, and stands in while the server is away or the file is broken.

import { parseSettings } from "beadwork";
import { readStored, writeStored } from "../common/storage";
import { loadPrintersIn } from "../engine/catalogue";
import { onPage } from "../engine/client";
import { site } from "./site";

const FILE = "config.json";
/** How long the start waits for the server: briefly if it has answered on an earlier visit. */
const TIMEOUT_MS = { first: 30_000, later: 3_000 };

/** The file's bytes, which are none if the site has no config, or why that is not known. */
type Answer = { bytes?: Uint8Array } | { failure: string };

async function fetchConfig(timeout: number): Promise<Answer> {
  try {
    const response = await fetch(FILE, { cache: "no-cache", signal: AbortSignal.timeout(timeout) });
    // Some hosts answer 403 for a file that they lack.
    if ([403, 404, 410].includes(response.status)) return {};
    // This is how the service worker reports a failed request.
    if (response.status === 204) return { failure: "the server is out of reach" };
    if (!response.ok) return { failure: `the server answered ${response.status}` };
    const bytes = new Uint8Array(await response.arrayBuffer());
    // Others send their start page for a missing file.
    const isStartPage = /^\s*<[!a-z]/i.test(new TextDecoder().decode(bytes));
    return isStartPage ? {} : { bytes };
  } catch {
    return { failure: "the server is out of reach" };
  }
}

/** Fills in `site`. Settings can be checked only once the `engine` has loaded. */
export async function loadConfig(engine: Promise<unknown>): Promise<void> {
  if (!location.protocol.startsWith("http")) return;
  // Several copies of Beadwork may share an origin, so the key holds the path.
  const key = `config.${new URL(FILE, location.href).pathname}`;
  // This is "" if the site had no config at the last visit, and undefined on a first visit.
  const kept = readStored(key);
  const answer = await fetchConfig(kept === undefined ? TIMEOUT_MS.first : TIMEOUT_MS.later);
  if ("failure" in answer) {
    if (kept === undefined) site.mistakes.push(`It could not be fetched: ${answer.failure}.`);
    if (!kept) return;
  } else if (!answer.bytes) {
    writeStored(key, "");
    return;
  }

  // Most sites have no config, so its reader is loaded only here.
  const [{ readConfig }, { loadProfiles }] = await Promise.all([
    import("./read-config"),
    import("./profiles"),
    engine,
  ]);
  let json: unknown = kept && JSON.parse(kept);
  try {
    const bytes = "bytes" in answer && answer.bytes;
    if (bytes) json = await onPage(() => parseSettings(bytes, FILE));
    writeStored(key, JSON.stringify(json));
  } catch (error) {
    const fallback = kept ? " Its last readable version is in use." : "";
    site.mistakes.push((error as Error).message + fallback);
  }
  if (!json) return;
  await loadPrintersIn(JSON.stringify(json));
  readConfig(json, await loadProfiles(json, `profiles.${key}`, "failure" in answer), site);
}
