// The light or dark theme. It follows the system until the user picks one, and is set on the root
// element for the style sheets.

import { computed, effect, signal } from "@preact/signals";
import { readStored, writeStored } from "../common/storage";

export type Theme = "light" | "dark";

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const system = signal<Theme>(prefersDark.matches ? "dark" : "light");
prefersDark.addEventListener("change", ({ matches }) => {
  system.value = matches ? "dark" : "light";
});
const chosen = signal((["light", "dark"] as const).find((name) => name === readStored("theme")));

/** The theme in use. */
export const theme = computed<Theme>(() => chosen.value ?? system.value);

effect(() => {
  document.documentElement.dataset.theme = theme.value;
});

/** The choice is kept for the next visit. */
export function toggleTheme(): void {
  chosen.value = theme.value === "dark" ? "light" : "dark";
  writeStored("theme", chosen.value);
}
