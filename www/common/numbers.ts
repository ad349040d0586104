// Small helpers for numbers.

export const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(value, high));

/** How many of some rising numbers are at most `limit`. */
export function countUpTo(numbers: Uint32Array, limit: number): number {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((numbers[middle] as number) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
