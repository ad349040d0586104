// The name under which the job's printer or filament is kept in the user's own list, with the
// buttons that keep and remove it.

import type { JSX } from "preact";
import { useId, useState } from "preact/hooks";
import { PRESET_OF } from "../state/layers/layers";
import type { OwnPresets } from "../state/own-presets";
import type { SettingsStore } from "../state/settings";

interface NamingProps {
  store: SettingsStore;
  own: OwnPresets;
  help: string;
  /** Saves it as a file under this name. */
  onExport?: (name: string) => void;
}

export function Naming({ store, own, help, onExport }: NamingProps): JSX.Element {
  const id = useId();
  const [typed, setTyped] = useState<string | undefined>(undefined);
  /** Whether the name has been found taken, and the user must say what to do. */
  const [isAsking, setAsking] = useState(false);
  const listed = own.inUse(store);
  const shown = typed ?? store.layers.value[own.layer].name ?? own.freeName(`My ${own.layer}`);
  const name = shown.trim();
  const isSound = name !== "" && !store.problem.value;
  const canSave = isSound && !store.isLocked(PRESET_OF[own.layer]);
  const save = (as: string, replaces = false): void => setAsking(!own.save(as, store, replaces));
  const rename = (text: string): void => {
    setTyped(text);
    setAsking(false);
  };
  return (
    <>
      <div class="field">
        <label for={id}>Name</label>
        <input
          id={id}
          type="text"
          class="text"
          value={shown}
          onInput={(event) => rename(event.currentTarget.value)}
        />
      </div>
      <p class="help">{help}</p>
      <div class="button-grid">
        <button type="button" disabled={!canSave} onClick={() => save(name)}>
          Keep in the list
        </button>
        <button type="button" disabled={!listed} onClick={() => listed && own.remove(listed.name)}>
          Take off the list
        </button>
        {onExport && (
          <button type="button" disabled={!isSound} onClick={() => onExport(name)}>
            Save as a file
          </button>
        )}
      </div>
      {isAsking && canSave && (
        <div class="message warning question" role="alert" ref={showWhole}>
          <p>“{name}” is in the list already, with other settings.</p>
          <div class="button-grid">
            <button type="button" onClick={() => save(name, true)}>
              Replace it
            </button>
            <button type="button" onClick={() => save(own.freeName(name))}>
              Keep both
            </button>
          </div>
        </div>
      )}
    </>
  );
}

/** The question comes under the buttons, which may be at the foot of the panel. */
function showWhole(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: "nearest" });
}
