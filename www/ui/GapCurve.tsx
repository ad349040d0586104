import type { GapPoint } from "beadwork";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { clamp } from "../common/numbers";
import { EntryForm } from "../state/form";
import { Fold } from "./Fold";
import { List, type ListProps } from "./List";

type Point = Required<GapPoint>;

const WIDTH = 300;
const HEIGHT = 170;
const PLOT = { left: 34, right: WIDTH - 12, top: 12, bottom: HEIGHT - 26 };
/** A press this near to a point, in the drawing's units, takes hold of it. */
const REACH = 14;

/** The gap across a part, as a curve whose points are dragged. They can also be typed. */
export function GapCurve({ store, path, entryFields }: ListProps): JSX.Element {
  // The dragged curve becomes the setting when the pointer lifts.
  const [drag, setDrag] = useState<{ points: Point[]; held: number } | undefined>(undefined);
  const stored = store
    .get<GapPoint[]>(path)
    .map((_, index) => EntryForm.of(store, path, index))
    .map((entry) => ({
      at: clamp(Number(entry.get("at")) || 0, 0, 100),
      gap: clamp(Number(entry.get("gap")) || 0, 0, 100),
    }))
    .sort((a, b) => a.at - b.at);
  const points = drag?.points ?? stored;
  const most = Math.min(2 * Math.ceil(0.625 * Math.max(1, ...stored.map((point) => point.gap))), 100);

  const x = (at: number): number => PLOT.left + ((PLOT.right - PLOT.left) * at) / 100;
  const y = (gap: number): number => PLOT.bottom - ((PLOT.bottom - PLOT.top) * gap) / most;
  const under = (event: MouseEvent): Point => {
    const { left, top, width } = (event.currentTarget as Element).getBoundingClientRect();
    const [across, down] = [event.clientX - left, event.clientY - top].map((pixels) => (pixels * WIDTH) / width) as [
      number,
      number,
    ];
    const at = (across - x(0)) / (x(1) - x(0));
    const gap = (down - y(0)) / (y(1) - y(0));
    return { at: Math.round(clamp(at, 0, 100)), gap: Math.round(20 * clamp(gap, 0, most)) / 20 };
  };
  const near = ({ at, gap }: Point): number =>
    points.findIndex((point) => Math.hypot(x(point.at) - x(at), y(point.gap) - y(gap)) < REACH);

  const press = (event: PointerEvent): void => {
    const point = under(event);
    const place = points.filter((other) => other.at <= point.at).length;
    setDrag(
      near(point) >= 0 ? { points, held: near(point) } : { points: points.toSpliced(place, 0, point), held: place },
    );
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
  };
  const slide = (event: PointerEvent): void => {
    if (!drag) return;
    const { at, gap } = under(event);
    const { held } = drag;
    const between = clamp(at, points[held - 1]?.at ?? 0, points[held + 1]?.at ?? 100);
    setDrag({ points: points.with(held, { at: between, gap }), held });
  };
  const lift = (): void => {
    if (drag && JSON.stringify(drag.points) !== JSON.stringify(stored)) store.set({ [path]: drag.points });
    setDrag(undefined);
  };
  const remove = (event: MouseEvent): void => {
    const index = near(under(event));
    if (index >= 0 && points.length > 1) store.set({ [path]: points.toSpliced(index, 1) });
  };

  // The curve goes on level beyond its first and last points.
  const line = [{ at: 0, gap: points[0]?.gap ?? 0 }, ...points, { at: 100, gap: points.at(-1)?.gap ?? 0 }];
  const held = drag && points[drag.held];
  return (
    <>
      <svg
        class="curve"
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        role="img"
        aria-label="Gap curve"
        onPointerDown={press}
        onPointerMove={slide}
        onPointerUp={lift}
        onPointerCancel={() => setDrag(undefined)}
        onDblClick={remove}
      >
        {[0, 0.5, 1].map((share) => (
          <g key={share}>
            <path d={`M${x(0)} ${y(share * most)}H${x(100)}M${x(100 * share)} ${y(0)}V${y(most)}`} />
            <text x={x(0) - 9} y={y(share * most) + 4} text-anchor="end">
              {share * most}
            </text>
            <text x={x(100 * share)} y={HEIGHT - 7} text-anchor={share === 1 ? "end" : "middle"}>
              {100 * share}%
            </text>
          </g>
        ))}
        <text x={x(0) + 6} y={y(most) + 14}>
          {held ? `${held.gap} mm at ${held.at}%` : "mm"}
        </text>
        <polyline points={line.map(({ at, gap }) => `${x(at)},${y(gap)}`).join(" ")} />
        {points.map(({ at, gap }, index) => (
          <circle key={index} cx={x(at)} cy={y(gap)} r={6} />
        ))}
      </svg>
      <p class="help">Drag a point, press elsewhere to add one, and double-click to remove one.</p>
      <Fold title="Points as numbers" lazy>
        <List store={store} path={path} entryFields={entryFields} fresh={{ at: 100, gap: points.at(-1)?.gap ?? 1 }} />
      </Fold>
    </>
  );
}
