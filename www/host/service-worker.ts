/// <reference lib="webworker" />
// The service worker. It keeps one version of the site in a cache for use offline, and adds the
// headers that a static host does not send. A new version waits until the user takes it.

import { contentPolicy, ISOLATION_HEADERS } from "./policy";

declare const self: ServiceWorkerGlobalScope;
/**
 * Filled in by scripts/site/offline.ts. `entry` is the script that this version's index.html names.
 */
declare const BUILD: { version: string; entry: string; files: string[] };

const { scope } = self.registration;
/** Several copies of Beadwork may share an origin, and with it the caches. */
const CACHE_PREFIX = `beadwork ${scope} `;
const CACHE = CACHE_PREFIX + BUILD.version;
const PAGE = "index.html";
/** The page asks the server itself for these, and reads the status 204 as "out of reach". */
const NEVER_CACHED = ["config.json", "sw.js"];

/** Such a file has a hash of its contents in its name. */
const isHashed = (file: string): boolean => file.startsWith("assets/");

/**
 * One file of this version. A hashed file that an older version has cached is not fetched again.
 */
async function download(file: string): Promise<Response> {
  const known = isHashed(file) && (await caches.match(scope + file));
  if (known) return known;
  const response = await fetch(scope + file, { cache: isHashed(file) ? "default" : "no-cache" });
  const body = await response.blob();
  const type = response.headers.get("Content-Type") ?? "";
  // A server that is halfway through an upload has files of two versions, or sends its start page
  // for a missing one.
  const isRight =
    file === PAGE
      ? (await body.text()).includes(BUILD.entry)
      : file.endsWith(".html") || !type.includes("text/html");
  if (!response.ok || !isRight) throw new Error(`The server does not have this version's ${file}.`);
  // A new response forgets any redirect, with which it could not answer a navigation.
  return new Response(body, { headers: response.headers });
}

/** Fills this version's cache. If a file that the page needs is missing, the install fails. */
async function install(): Promise<void> {
  const cache = await caches.open(CACHE);
  const keep = async (file: string): Promise<void> => cache.put(scope + file, await download(file));
  // An example or an icon that the host has removed must not cost the rest.
  const isNeeded = (file: string): boolean => isHashed(file) || file === PAGE;
  await Promise.all(
    BUILD.files.map((file) => (isNeeded(file) ? keep(file) : keep(file).catch(() => {}))),
  );
}

/** A file from the cache or else the server, with the isolation headers added. */
async function answer(file: string, request: Request): Promise<Response> {
  // A tab that has not taken an update still starts workers from the files of its own version.
  const kept = await caches.match(scope + file, {
    cacheName: isHashed(file) ? undefined : CACHE,
    ignoreVary: true,
  });
  const response = kept ?? (await fetch(request));
  if (!response.ok) return response;
  const headers = new Headers(response.headers);
  for (const [name, value] of Object.entries(ISOLATION_HEADERS)) headers.set(name, value);
  // The policy in the page does not reach its workers.
  if (file.endsWith(".js")) headers.append("Content-Security-Policy", contentPolicy());
  return new Response(response.body, { headers });
}

/** Deletes the caches of other versions, unless another tab or a coming version may need them. */
async function dropOldVersions(): Promise<void> {
  const windows = await self.clients.matchAll({ includeUncontrolled: true });
  const { installing, waiting } = self.registration;
  if (installing || waiting || windows.filter(({ url }) => url.startsWith(scope)).length > 1)
    return;
  for (const name of await caches.keys())
    if (name.startsWith(CACHE_PREFIX) && name !== CACHE) await caches.delete(name);
}

self.addEventListener("install", (event) => event.waitUntil(install()));

self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("message", (event) => {
  if (event.data === "take over") event.waitUntil(self.skipWaiting());
  if (event.data === "started") event.waitUntil(dropOldVersions());
});

self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(scope)) return;
  const file = request.url.slice(scope.length).replace(/[?#].*/, "") || PAGE;
  if (NEVER_CACHED.includes(file))
    event.respondWith(fetch(request).catch(() => new Response(null, { status: 204 })));
  else if (isHashed(file) || BUILD.files.includes(file)) event.respondWith(answer(file, request));
});
