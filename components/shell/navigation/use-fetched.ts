import { useEffect, useState } from "react";

const RETRY_MS = 3000;

/**
 * The JSON at an address, which is asked for until it comes. The answer for an earlier address stays meanwhile, so that
 * nothing flashes, unless it was another user's.
 */
export function useFetched<Answer>(address: string | undefined, userId: string): Answer | undefined {
  const [fetched, setFetched] = useState<{ userId: string; answer: Answer }>();
  useEffect(() => {
    if (!address) return undefined;
    let isWanted = true;
    const load = async (): Promise<void> => {
      while (isWanted) {
        const answer = await fetch(address)
          .then((response) => (response.ok ? response.json() : undefined))
          .catch(() => undefined);
        if (answer && isWanted) return setFetched({ userId, answer });
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    };
    void load();
    return () => void (isWanted = false);
  }, [address, userId]);
  return address && fetched?.userId === userId ? fetched.answer : undefined;
}
