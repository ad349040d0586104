// The legend over the 3D view. It chooses what the beads are coloured by, shows the time and
// material of each role, and hides roles, travels and retractions.

import type { Deviation, Role, Summary } from "beadwork";
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import {
  COLOUR_MODES,
  type Colouring,
  type ColourMode,
  DEVIATION_RAMP,
  DEVIATION_RANGE,
  RETRACT_COLOUR,
  ROLES,
  TRAVEL_COLOUR,
} from "../state/colours";
import { type Preview, toggle } from "../state/preview";
import { duration, grams, metres, number } from "./format";

/** What the roles stand for on a powder bed. */
const SCAN_LABELS: Partial<Record<Role, string>> = {
  outerWall: "Contours",
  innerWall: "Open lines",
  solidInfill: "Hatches",
  supportInterface: "Base",
};

interface LegendProps {
  preview: Preview;
  summary: Summary;
  isFilament: boolean;
}

export function Legend({ preview, summary, isFilament }: LegendProps): JSX.Element {
  // Until the user decides, it is open where it leaves room for the print.
  const [chosen, setChosen] = useState<boolean | undefined>(undefined);
  const open =
    chosen ?? matchMedia(`(min-width: ${preview.gcodeText.value ? 1440 : 1000}px)`).matches;
  const mode = preview.colourMode.value;
  const colouring = preview.colouring.value;
  const isScan = summary.scanMm !== undefined;
  // Scan vectors have no width, flow or temperature to be coloured by.
  const modes = COLOUR_MODES.filter(
    ([value]) => !isScan || value === mode || ["role", "layerTime"].includes(value),
  );
  const material = (filamentMm: number): string =>
    isFilament
      ? metres(filamentMm)
      : grams((summary.filamentGrams * filamentMm) / summary.filamentMm);
  return (
    <details
      class="card legend"
      open={open}
      onToggle={({ currentTarget }) => currentTarget.open !== open && setChosen(!open)}
    >
      <summary>Legend</summary>
      <select
        aria-label="Colour by"
        value={mode}
        onChange={(event) => {
          preview.colourMode.value = event.currentTarget.value as ColourMode;
        }}
      >
        {modes.map(([value, label]) => (
          <option key={value} value={value}>
            Colour by {label.toLowerCase()}
          </option>
        ))}
      </select>
      {colouring?.scale && <Scale palette={colouring.palette} {...colouring.scale} />}
      {colouring && mode === "tool" && <Tools colouring={colouring} />}
      {summary.roles.map(({ role, seconds, filamentMm }) => (
        <Row
          key={role}
          label={(isScan && SCAN_LABELS[role]) || ROLES[role].label}
          colour={mode === "role" ? ROLES[role].colour : undefined}
          shown={!preview.hiddenRoles.value.has(role)}
          onChange={() => preview.toggleRole(role)}
          time={duration(seconds)}
          material={isScan ? "" : material(filamentMm)}
        />
      ))}
      <Row
        label={isScan ? "Jumps, recoating" : "Travels"}
        colour={TRAVEL_COLOUR}
        shown={preview.travels.value}
        onChange={() => toggle(preview.travels)}
        time={duration(summary.travelSeconds)}
      />
      {!isScan && (
        <Row
          label="Retractions"
          colour={RETRACT_COLOUR}
          shown={preview.retractions.value}
          onChange={() => toggle(preview.retractions)}
        />
      )}
      {Number(summary.hatchedEvery) > 1 && (
        <p class="help">
          To fit in memory, hatches are drawn in one layer of {summary.hatchedEvery}. The file has
          them all.
        </p>
      )}
    </details>
  );
}

/** The legend of a model that is coloured by its distance from the print. */
export function DeviationLegend({
  deviation: { meanMm, lostPercent },
}: {
  deviation: Deviation;
}): JSX.Element {
  return (
    <details class="card legend deviation" open>
      <summary>Distance from the print</summary>
      <Scale palette={DEVIATION_RAMP} low={-DEVIATION_RANGE} high={DEVIATION_RANGE} unit="mm" />
      <p class="help">Red will be missing from the print, and blue will be filled in.</p>
      <p>
        <b>{meanMm.toFixed(3)} mm</b> on average; <b>{lostPercent.toFixed(1)}%</b> of the surface is
        lost.
      </p>
    </details>
  );
}

interface RowProps {
  label: string;
  colour?: string;
  shown: boolean;
  onChange: () => void;
  time?: string;
  material?: string;
}

function Row({ label, colour, shown, onChange, time, material }: RowProps): JSX.Element {
  return (
    <label class="legend-row">
      <input type="checkbox" checked={shown} onChange={onChange} />
      <i class="swatch" style={{ background: colour ?? "none" }} />
      <span>{label}</span>
      <small>{time}</small>
      <small>{material}</small>
    </label>
  );
}

/** A ramp of colours with the values at its ends. */
function Scale({
  palette,
  low,
  high,
  unit,
}: {
  palette: string[];
  low: number;
  high: number;
  unit: string;
}): JSX.Element {
  return (
    <div class="scale">
      <i style={{ background: `linear-gradient(to right, ${palette.join()})` }} />
      <span>{number(low)}</span>
      <span>{unit}</span>
      <span>{number(high)}</span>
    </div>
  );
}

/** The numbers of the tools that any move uses. */
function toolsIn(values: ArrayLike<number>): number[] {
  const isUsed = new Uint8Array(256);
  for (let move = 0; move < values.length; move++) isUsed[values[move] as number] = 1;
  return [...isUsed.keys()].filter((tool) => isUsed[tool]);
}

function Tools({ colouring: { values, palette } }: { colouring: Colouring }): JSX.Element {
  const tools = useMemo(() => toolsIn(values), [values]);
  return (
    <p class="tools">
      {tools.map((tool) => (
        <span key={tool}>
          <i class="swatch" style={{ background: palette[tool % palette.length] }} /> T{tool}
        </span>
      ))}
    </p>
  );
}
