// What stands in the place of a 3D view that cannot be shown.

import type { JSX } from "preact";
import type { View, ViewProblem } from "./use-scene";

const MESSAGES: Record<ViewProblem, string> = {
  "no WebGL2": "This browser has no WebGL2, so there is no 3D view. Everything else works.",
  "not loaded":
    "The 3D view did not load. Check the connection, and reload the page. " + "Your jobs are kept.",
  lost:
    "The browser took the 3D view away, perhaps for lack of graphics memory. " +
    "Your work is safe.",
};

/** Says why a canvas is empty, if it is. */
export function NoView({ view: { problem, retry } }: { view: View }): JSX.Element | null {
  if (!problem) return null;
  return (
    <div class="no-view" role="status">
      <p>{MESSAGES[problem]}</p>
      {problem === "lost" && (
        <button type="button" onClick={retry}>
          Show it again
        </button>
      )}
    </div>
  );
}
