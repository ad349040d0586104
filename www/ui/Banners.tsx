// The banners above the page. One lists the mistakes in the site's config.json, and the other
// offers a new version once the service worker has one.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { isDriven } from "../host/embedding";
import { hasUpdate, takeUpdate } from "../host/updates";
import { site } from "../site/site";
import type { AppState } from "../state/app";
import { IconButton } from "./Icon";

export function Banners({ app }: { app: AppState }): JSX.Element {
  return (
    <>
      <ConfigMistakes />
      {/* A reload would cut off the embedding page, and lose its job. */}
      {hasUpdate.value && !isDriven.value && <UpdateOffer app={app} />}
    </>
  );
}

function ConfigMistakes(): JSX.Element | null {
  const isDismissed = useSignal(false);
  if (site.mistakes.length === 0 || isDismissed.value) return null;
  return (
    <div class="banner message error" role="alert">
      <div class="spacer">
        <b>This site's config.json is not wholly in use. Please tell whoever runs it.</b>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must scroll it. */}
        <ul tabIndex={0}>
          {site.mistakes.map((mistake) => (
            <li key={mistake}>{mistake}</li>
          ))}
        </ul>
      </div>
      <IconButton icon="close" label="Dismiss" onClick={() => (isDismissed.value = true)} />
    </div>
  );
}

function UpdateOffer({ app }: { app: AppState }): JSX.Element {
  const state = useSignal<"offered" | "storing" | "failed">("offered");
  const update = (): void => {
    state.value = "storing";
    takeUpdate(app).catch(() => (state.value = "failed"));
  };
  return (
    <div class="banner message" role="status">
      <p class="spacer">
        {state.value === "failed"
          ? "Your open work could not be stored, so nothing was updated. " +
            "Save it, close it, and try again."
          : "A new version of Beadwork is ready. Your open work is kept."}
      </p>
      <button type="button" disabled={state.value === "storing"} onClick={update}>
        Update
      </button>
      <button
        type="button"
        class="quiet"
        disabled={state.value === "storing"}
        onClick={() => (hasUpdate.value = false)}
      >
        Later
      </button>
    </div>
  );
}
