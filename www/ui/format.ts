// Numbers as the page shows them, each in the unit and to the precision that suits its size.

/** Such as "45 s", "12 min" or "3 h 5 min". */
export function duration(seconds: number): string {
  if (seconds < 59.5) return `${Math.round(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Three significant digits, but no fewer than the whole part has. */
export function number(value: number): string {
  return String(Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(3)));
}

/** A length of filament: in mm below a metre. */
export const metres = (millimetres: number): string =>
  millimetres < 999.5 ? `${Math.round(millimetres)} mm` : `${(millimetres / 1000).toFixed(2)} m`;

export const grams = (value: number): string => `${number(Number(value.toFixed(2)))} g`;

export const millilitres = (value: number): string => `${number(value)} ml`;
