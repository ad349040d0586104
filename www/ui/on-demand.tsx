// Components whose code is loaded when they are first shown, so that it is not in the first visit.

import { signal } from "@preact/signals";
import type { ComponentType, JSX } from "preact";
import { onDemand } from "../common/on-demand";

export function loadedOnDemand<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
): (props: Props) => JSX.Element | null {
  const outcome = signal<{ Loaded?: ComponentType<Props>; failure?: Error }>({});
  let isAsked = false;
  return (props) => {
    if (!isAsked)
      onDemand(load()).then(
        (Loaded) => (outcome.value = { Loaded }),
        (failure) => (outcome.value = { failure }),
      );
    isAsked = true;
    const { Loaded, failure } = outcome.value;
    if (Loaded) return <Loaded {...props} />;
    return failure ? (
      <p class="message error spaced" role="alert">
        {failure.message}
      </p>
    ) : null;
  };
}
