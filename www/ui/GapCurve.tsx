// The editor for the infill's gap across a part: a chart whose points are dragged, added and
// removed by pointer. The same points can be typed in a list below it.

import type { GapPoint } from "beadwork";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { clamp } from "../common/numbers";
import { EntryForm } from "../state/form";
import { Fold } from "./Fold";
import { List, type ListProps } from "./List";

type Point = Required<GapPoint>;

/** The size of the drawing, in its own units. */
const WIDTH = 300;
const HEIGHT = 170;
/** The edges of the chart within it. */
const PLOT = { left: 34, right: WIDTH - 12, top: 12, bottom: HEIGHT - 26 };
/** A press this near to a point, in the drawing's units, takes hold of it. */
const REACH = 14;

/** Across is the place in the part, in percent. Up is the gap in mm. */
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
  // An even number with a quarter to spare. It does not follow a drag, so the axis holds still.
  const topGap = Math.min(
    2 * Math.ceil(0.625 * Math.max(1, ...stored.map((point) => point.gap))),
    100,
  );

  const x = (at: number): number => PLOT.left + ((PLOT.right - PLOT.left) * at) / 100;
  const y = (gap: number): number => PLOT.bottom - ((PLOT.bottom - PLOT.top) * gap) / topGap;
  const pointAt = (event: MouseEvent): Point => {
    const { left, top, width } = (event.currentTarget as Element).getBoundingClientRect();
    const across = ((event.clientX - left) * WIDTH) / width;
    const down = ((event.clientY - top) * WIDTH) / width;
    const at = (across - x(0)) / (x(1) - x(0));
    const gap = (down - y(0)) / (y(1) - y(0));
    return { at: Math.round(clamp(at, 0, 100)), gap: Math.round(20 * clamp(gap, 0, topGap)) / 20 };
  };
  const indexNear = ({ at, gap }: Point): number =>
    points.findIndex((point) => Math.hypot(x(point.at) - x(at), y(point.gap) - y(gap)) < REACH);

  const press = (event: PointerEvent): void => {
    const point = pointAt(event);
    const index = indexNear(point);
    if (index >= 0) {
      setDrag({ points, held: index });
    } else {
      const place = points.filter((other) => other.at <= point.at).length;
      setDrag({ points: points.toSpliced(place, 0, point), held: place });
    }
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
  };
  const slide = (event: PointerEvent): void => {
    if (!drag) return;
    const { at, gap } = pointAt(event);
    const { held } = drag;
    // A point cannot pass its neighbours.
    const between = clamp(at, points[held - 1]?.at ?? 0, points[held + 1]?.at ?? 100);
    setDrag({ points: points.with(held, { at: between, gap }), held });
  };
  const lift = (): void => {
    if (drag && JSON.stringify(drag.points) !== JSON.stringify(stored))
      store.set({ [path]: drag.points });
    setDrag(undefined);
  };
  const remove = (event: MouseEvent): void => {
    const index = indexNear(pointAt(event));
    if (index >= 0 && points.length > 1) store.set({ [path]: points.toSpliced(index, 1) });
  };

  // The curve goes on level beyond its first and last points.
  const line = [
    { at: 0, gap: points[0]?.gap ?? 0 },
    ...points,
    { at: 100, gap: points.at(-1)?.gap ?? 0 },
  ];
  const gridLines = (share: number): string => {
    const level = `M${x(0)} ${y(share * topGap)}H${x(100)}`;
    const upright = `M${x(100 * share)} ${y(0)}V${y(topGap)}`;
    return level + upright;
  };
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
            <path d={gridLines(share)} />
            <text x={x(0) - 9} y={y(share * topGap) + 4} text-anchor="end">
              {share * topGap}
            </text>
            <text x={x(100 * share)} y={HEIGHT - 7} text-anchor={share === 1 ? "end" : "middle"}>
              {100 * share}%
            </text>
          </g>
        ))}
        <text x={x(0) + 6} y={y(topGap) + 14}>
          {held ? `${held.gap} mm at ${held.at}%` : "mm"}
        </text>
        <polyline points={line.map(({ at, gap }) => `${x(at)},${y(gap)}`).join(" ")} />
        {points.map(({ at, gap }, index) => (
          <circle key={index} cx={x(at)} cy={y(gap)} r={6} />
        ))}
      </svg>
      <p class="help">Drag a point, press elsewhere to add one, and double-click to remove one.</p>
      <Fold title="Points as numbers" lazy>
        <List
          store={store}
          path={path}
          entryFields={entryFields}
          fresh={{ at: 100, gap: points.at(-1)?.gap ?? 1 }}
        />
      </Fold>
    </>
  );
}
