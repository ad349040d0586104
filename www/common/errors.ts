// Errors that carry one of the engine's messages as data, in their `detail`. The page decides by a
// message's id, arguments and subject, and never by its English, which may be reworded.

import type { BeadworkError, Message } from "beadwork";

/** The engine's message in an error. The page's own errors have none. */
export const messageOf = (error: Error | undefined): Message | undefined =>
  (error as BeadworkError | undefined)?.detail;

/** A warning as an error, to be shown where failures are. */
export const asError = (message: Message): Error =>
  Object.assign(new Error(message.text), { detail: message });

/** Puts a sentence of the page's before an error, and keeps the engine's message as data. */
export function introduced(introduction: string, error: Error): Error {
  const text = `${introduction} ${error.message}`;
  const message = messageOf(error);
  if (!message) return new Error(text);
  const spans = [{ text: `${introduction} `, isSetting: false }, ...message.spans];
  return asError({ ...message, text, spans });
}
