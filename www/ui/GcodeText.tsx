// The pane of G-code text beside the view. It follows the move slider, and reads only the lines
// that are on the screen, so the size of the file does not matter.

import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Preview } from "../state/preview";
import { TextLines } from "../state/text-lines";

/** Lines on each side of the current one: enough to fill a tall screen. */
const CONTEXT = 40;

interface GcodeTextProps {
  preview: Preview;
  gcode: Blob | Uint8Array<ArrayBuffer>;
}

interface Excerpt {
  current: number;
  first: number;
  /** Missing if the file can no longer be read. */
  lines?: string[];
}

/** The G-code round the last move that is shown. Clicking a line, or the wheel, moves there. */
export function GcodeText({ preview, gcode }: GcodeTextProps): JSX.Element {
  const text = useMemo(() => new TextLines(new Blob([gcode])), [gcode]);
  const wanted = preview.toolpath.value?.lines[preview.range.value[1] - 1] ?? 1;
  const [{ current, first, lines }, setShown] = useState<Excerpt>({
    current: 1,
    first: 1,
    lines: [],
  });
  useEffect(() => {
    const first = Math.max(1, wanted - CONTEXT);
    const outdated = new AbortController();
    text
      .read(first, 2 * CONTEXT + 1)
      .catch(() => undefined)
      .then((lines) => {
        if (!outdated.signal.aborted) setShown({ current: wanted, first, lines });
      });
    return () => outdated.abort();
  }, [text, wanted]);
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    preview.setMove(preview.move.value + 3 * Math.sign(event.deltaY));
  };
  return (
    <section class="gcode-text" aria-label="G-code text" onWheel={onWheel}>
      {!lines && (
        <p class="message error">The file was changed or moved. Open it again to see its text.</p>
      )}
      <div style={{ "--above": current - first }}>
        {lines?.map((line, index) => (
          <button
            type="button"
            tabIndex={-1}
            key={first + index}
            aria-current={first + index === current}
            class={line.startsWith(";") ? "comment" : undefined}
            onClick={() => preview.goToLine(first + index)}
          >
            <small>{first + index}</small> {line}
          </button>
        ))}
      </div>
    </section>
  );
}
