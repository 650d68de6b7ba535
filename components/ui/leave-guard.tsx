"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { DiscardDialog } from "./confirm-dialog";

/** While it is rendered, leaving the page by a link, by Back or by closing the tab asks first. */
export function LeaveGuard({ isSaving }: { isSaving?: boolean }): ReactNode {
  const router = useRouter();
  const [leave, setLeave] = useState<() => void>();
  const isLeaving = useRef(false);

  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    const ask = (event: Event, go: () => void): void => {
      // A drawer and the form behind it may each have a guard, and one question is enough.
      if (isLeaving.current || event.defaultPrevented) return;
      event.preventDefault();
      setLeave(() => go);
    };
    const onClick = (event: MouseEvent): void => {
      const link = (event.target as Element).closest("a");
      const opensElsewhere = event.ctrlKey || event.metaKey || event.shiftKey || link?.target;
      if (
        link &&
        !opensElsewhere &&
        link.origin === location.origin &&
        !link.hash &&
        link.href !== location.href
      ) {
        ask(event, () => router.push(link.href));
      }
    };
    const onNavigate = (event: NavigateEvent): void => {
      const { navigationType, cancelable, destination } = event;
      if (navigationType === "traverse" && cancelable && destination.sameDocument) {
        ask(event, () => navigation.traverseTo(destination.key));
      }
    };
    // A link may lead to an address that still shows the form, and what is typed then needs guarding again.
    document.addEventListener("input", () => (isLeaving.current = false), { capture: true, signal });
    document.addEventListener("click", onClick, { capture: true, signal });
    window.addEventListener("beforeunload", (event) => isLeaving.current || event.preventDefault(), {
      signal,
    });
    if ("navigation" in window) navigation.addEventListener("navigate", onNavigate, { signal });
    return () => listening.abort();
  }, [router]);

  const discard = (): void => {
    isLeaving.current = true;
    setLeave(undefined);
    leave?.();
  };
  return (
    leave && <DiscardDialog isSaving={isSaving} onDiscard={discard} onClose={() => setLeave(undefined)} />
  );
}
