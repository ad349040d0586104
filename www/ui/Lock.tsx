// The padlock beside a setting that the site has locked.

import type { JSX } from "preact";

export function Lock(): JSX.Element {
  return (
    <svg class="icon lock" viewBox="0 0 24 24" role="img">
      <title>Locked by this site</title>
      <path d="M5 11h14v9H5zM8 11V8a4 4 0 0 1 8 0v3" />
    </svg>
  );
}
