// A section of a panel that opens and closes, with a count of the changes in it.

import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";

interface FoldProps {
  title: string;
  /** How many things in it the user has changed. */
  count?: number;
  /** Makes its contents only while it is open. */
  lazy?: boolean;
  startsOpen?: boolean;
  children: ComponentChildren;
}

export function Fold({ title, count, lazy, startsOpen = false, children }: FoldProps): JSX.Element {
  const [open, setOpen] = useState(startsOpen);
  return (
    <details class="fold" open={startsOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <span>{title}</span>
        {Boolean(count) && <small class="count">{count}</small>}
      </summary>
      {(open || !lazy) && children}
    </details>
  );
}
