// Small helpers for numbers, shared by the state, the view and the form.

/** The number from `low` to `high` that is nearest to `value`. */
export const clamp = (value: number, low: number, high: number): number =>
  Math.max(low, Math.min(value, high));

/** How many of some rising numbers are at most `limit`, by binary search. */
export function countUpTo(numbers: Uint32Array, limit: number): number {
  let low = 0;
  let high = numbers.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((numbers[middle] as number) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
