// Keyboard shortcuts for a job: undo and redo at any time, and the keys for parts while those are
// in view.

import { useEffect } from "preact/hooks";
import type { PrintJob } from "../state/print-job";

/** The keys that work on a job, from anywhere but a field that is being typed in. */
export function useShortcuts(job: PrintJob): void {
  useEffect(() => {
    const { history, parts, tools, brush, volumes } = job;
    const remove = (): void => {
      const chosen = volumes.chosen.value;
      if (chosen) volumes.remove(chosen.part, chosen.index);
      else parts.removeSelected();
    };
    const letGo = (): void => {
      if (brush.tool.value !== "move") brush.choose("move");
      else if (volumes.chosen.value) volumes.chooseNone();
      else parts.select([]);
    };
    const always: Record<string, () => void> = {
      "ctrl z": () => history.undo(),
      "ctrl shift z": () => history.redo(),
      "ctrl y": () => history.redo(),
    };
    const whileEditingParts: Record<string, () => void> = {
      "ctrl a": () => parts.select(parts.shown.value),
      "ctrl d": () => tools.duplicate(),
      delete: remove,
      backspace: remove,
      escape: letGo,
    };
    const onKey = (event: KeyboardEvent): void => {
      const isTyping =
        event.target instanceof Element &&
        event.target.matches("textarea, [type=text], [type=number]");
      const ctrl = event.ctrlKey || event.metaKey ? "ctrl " : "";
      const modifiers = event.shiftKey ? `${ctrl}shift ` : ctrl;
      const action = { ...always, ...(job.isEditingParts && whileEditingParts) }[
        modifiers + event.key?.toLowerCase()
      ];
      if (isTyping || event.altKey || !action) return;
      event.preventDefault();
      action();
    };
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, [job]);
}
