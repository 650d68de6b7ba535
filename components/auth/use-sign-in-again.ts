import { useCallback, useEffect, useRef, useState } from "react";
import type { Viewer } from "@/lib/auth/viewer";

export interface SignInAgain {
  isAsking: boolean;
  /** Settles once the user has signed in, or has declined to. */
  ask(): Promise<boolean>;
  answer(isSignedIn: boolean): void;
}

/** Shows one sign-in prompt for all the requests that failed because the session ended. */
export function useSignInAgain({ readOnly }: Viewer): SignInAgain {
  const [isAsking, setAsking] = useState(false);
  const waiting = useRef<SignInAgain["answer"][]>([]);
  const hasDeclined = useRef(false);
  // A background request must not reopen a prompt that the user has just closed.
  useEffect(() => {
    const controller = new AbortController();
    for (const name of ["pointerdown", "keydown", "click"]) {
      addEventListener(name, () => (hasDeclined.current = false), {
        capture: true,
        signal: controller.signal,
      });
    }
    return () => controller.abort();
  }, []);
  const ask = useCallback(
    () =>
      new Promise<boolean>((resolve) => {
        // Viewing as another user ends with the session, and there is no typing to keep.
        if (readOnly) return location.reload();
        if (hasDeclined.current) return resolve(false);
        waiting.current.push(resolve);
        setAsking(true);
      }),
    [readOnly],
  );
  return {
    isAsking,
    ask,
    answer(isSignedIn) {
      hasDeclined.current = !isSignedIn;
      setAsking(false);
      for (const resolve of waiting.current.splice(0)) resolve(isSignedIn);
    },
  };
}
