// The errors that the package makes itself, in the same shape as those that the engine throws.

import type { BeadworkError, Message } from "./engine.js";

export type Code = BeadworkError["code"];

interface Details {
  arguments?: Message["arguments"];
  cause?: unknown;
}

/** `name` becomes the message's id, after the prefix `package`. */
export function beadworkError(
  code: Code,
  name: string,
  text: string,
  details: Details = {},
): BeadworkError {
  const detail: Message = {
    id: `package.${name}`,
    arguments: details.arguments ?? {},
    subject: {},
    context: [],
    text,
    spans: [{ text, isSetting: false }],
  };
  const error = new Error(text, "cause" in details ? { cause: details.cause } : {});
  return Object.assign(error, { name: "BeadworkError", code, detail });
}

/** The code of anything that was thrown, if it has one. */
export const codeOf = (thrown: unknown): Code | undefined =>
  (thrown as Partial<BeadworkError> | undefined)?.code;
