/** For an effect: sends a request after a delay, and returns a cleanup function that cancels or aborts it. */
export function askAfter(pauseMs: number, ask: (signal: AbortSignal) => Promise<void>): () => void {
  const asking = new AbortController();
  const timer = setTimeout(() => ask(asking.signal), pauseMs);
  return () => {
    clearTimeout(timer);
    asking.abort();
  };
}
