// Lets a page that embeds this one in a frame drive it; docs/hosting.md describes the messages.
// This checks who is speaking, and hands the messages of an allowed parent to a `Session`.

import { signal } from "@preact/signals";
import { site } from "../site/site";
import type { AppState } from "../state/app";
import type { Session } from "./session";

/** Whether an embedding page has spoken. */
export const isDriven = signal(false);

const isAllowed = (origin: string): boolean =>
  // Every sandboxed frame and local file has the origin "null", so it is nobody's own.
  origin !== "null" && (origin === location.origin || site.allowedOrigins.includes(origin));

/** Listens from now on, and answers once the page has started. */
export function answerEmbedder(started: Promise<AppState>): void {
  if (parent === window) return;
  let session: Promise<Session> | undefined;
  // Few visits are embedded, so the session's code is loaded only for an allowed origin.
  const open = async (origin: string): Promise<Session | undefined> => {
    const app = await started;
    if (!isAllowed(origin)) return undefined;
    session ??= import("./session").then(({ Session }) => new Session(app, origin));
    return session;
  };
  addEventListener("message", async ({ source, origin, data }) => {
    if (source !== parent || data?.beadwork === undefined) return;
    const opened = await open(origin);
    if (!opened) return;
    isDriven.value = true;
    opened.receive(data);
  });
  // Where the parent's origin is known, it is told unasked that the page is ready.
  const parentOrigin =
    location.ancestorOrigins?.[0] ?? (document.referrer && new URL(document.referrer).origin);
  open(parentOrigin).then((opened) => opened?.greet());
}
