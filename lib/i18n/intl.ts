/** Making an Intl formatter costs far more than using one, and a list uses thousands. */
export function cachedByArguments<Args extends unknown[], Result>(
  make: (...args: Args) => Result,
): (...args: Args) => Result {
  const cache = new Map<string, Result>();
  return (...args) => {
    const key = JSON.stringify(args);
    if (!cache.has(key)) {
      // Callers choose their own locale, so the cache must not grow with what they send.
      if (cache.size > 1000) cache.clear();
      cache.set(key, make(...args));
    }
    return cache.get(key) as Result;
  };
}

/** Node and browsers disagree on narrow spaces, which React would report as a mismatch. */
export function plainSpaces(text: string): string {
  return text.replaceAll("\u202f", "\u00a0");
}
