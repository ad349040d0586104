// The browser's local storage, which may be blocked or full. The page works without it.

export function readStored(key: string): string | undefined {
  try {
    return localStorage.getItem(`beadwork.${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Returns whether it was stored. */
export function writeStored(key: string, value: string): boolean {
  try {
    localStorage.setItem(`beadwork.${key}`, value);
    return true;
  } catch {
    return false;
  }
}
