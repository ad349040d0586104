// A button in a panel whose result appears in the view.

import type { ComponentChildren, JSX } from "preact";

interface Props {
  disabled: boolean;
  onClick: () => void;
  children: ComponentChildren;
}

/** It scrolls to the top first, because on a phone the view may be out of sight. */
export function ViewButton({ disabled, onClick, children }: Props): JSX.Element {
  const show = (): void => {
    scrollTo({ top: 0 });
    onClick();
  };
  return (
    <button type="button" class="wide" disabled={disabled} onClick={show}>
      {children}
    </button>
  );
}
