import type { ComponentChildren, JSX } from "preact";

interface Props {
  disabled: boolean;
  onClick: () => void;
  children: ComponentChildren;
}

/**
 * A button whose result appears in the view. On a phone the view may have been scrolled out of
 * sight.
 */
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
