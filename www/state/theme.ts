import { computed, effect, signal } from "@preact/signals";
import { readStored, writeStored } from "../common/storage";

export type Theme = "light" | "dark";

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const system = signal<Theme>(prefersDark.matches ? "dark" : "light");
prefersDark.addEventListener("change", ({ matches }) => {
  system.value = matches ? "dark" : "light";
});
const chosen = signal((["light", "dark"] as const).find((name) => name === readStored("theme")));

/** The system's theme, until the user picks one. */
export const theme = computed<Theme>(() => chosen.value ?? system.value);

effect(() => {
  document.documentElement.dataset.theme = theme.value;
});

export function toggleTheme(): void {
  chosen.value = theme.value === "dark" ? "light" : "dark";
  writeStored("theme", chosen.value);
}
