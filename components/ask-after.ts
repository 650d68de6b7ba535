/** For an effect: sends a request after a pause, and gives the clean-up that calls it off, sent or not. */
export function askAfter(pauseMs: number, ask: (signal: AbortSignal) => Promise<void>): () => void {
  const asking = new AbortController();
  const timer = setTimeout(() => ask(asking.signal), pauseMs);
  return () => {
    clearTimeout(timer);
    asking.abort();
  };
}
