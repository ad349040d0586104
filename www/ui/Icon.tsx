// The page's icons, and a button that shows only an icon. Each is one stroked path on a grid of 24
// by 24, in the colour of the text round it.

import type { JSX } from "preact";

const PATHS = {
  open: "M3 19V5h6l2 3h10v11z",
  download: "M12 4v11m-5-5 5 5 5-5M5 20h14",
  sun:
    "M12 8a4 4 0 1 0 0 8 4 4 0 0 0 0-8M12 2v2m0 16v2M2 12h2m16 0h2" +
    "M5 5l1.5 1.5m11 11L19 19M5 19l1.5-1.5m11-11L19 5",
  moon: "M20 14.5A8 8 0 0 1 9.5 4 8.3 8.3 0 1 0 20 14.5",
  undo: "M5 5v5h5M5 10a7.5 7.5 0 1 1 .5 6",
  redo: "M19 5v5h-5M19 10a7.5 7.5 0 1 0-.5 6",
  copy: "M9 9h11v11H9zM5 15H4V4h11v1",
  remove: "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13",
  pause: "M9 5v14M15 5v14",
  close: "M6 6l12 12M18 6 6 18",
  warning: "M12 4 2.5 20h19zM12 10v4m0 3v.01",
  corner: "M12 3l8 4.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5 8-4.5M12 12v9",
  top: "M5 5h14v14H5zM12 12v.01",
  front: "M3 19h18M7 19V7h10v12",
  plus: "M12 5v14M5 12h14",
  minus: "M5 12h14",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

/** The label is its tooltip, and its name for screen readers. */
export function IconButton({
  icon,
  label,
  onClick,
  disabled,
  pressed,
}: {
  icon: IconName;
  label: string;
  onClick: () => void;
  disabled?: boolean;
  pressed?: boolean;
}): JSX.Element {
  return (
    <button
      type="button"
      class="quiet square"
      aria-label={label}
      title={label}
      disabled={disabled}
      aria-pressed={pressed}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}
