import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Preview } from "../state/preview";
import { TextLines } from "./text-lines";

/** Lines on each side of the current one: enough to fill a tall screen. */
const CONTEXT = 40;

/** The G-code round the last move that is shown. Clicking a line, or the wheel, moves there. */
export function GcodeText({ preview, gcode }: { preview: Preview; gcode: Uint8Array }): JSX.Element {
  const text = useMemo(() => new TextLines(gcode), [gcode]);
  const current = preview.toolpath.value?.lines[preview.range.value[1] - 1] ?? 1;
  const first = Math.max(1, current - CONTEXT);
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    preview.setMove(preview.move.value + 3 * Math.sign(event.deltaY));
  };
  return (
    <section class="gcode-text" aria-label="G-code text" onWheel={onWheel}>
      <div style={{ "--above": current - first }}>
        {text.read(first, 2 * CONTEXT + 1).map((line, index) => (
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
