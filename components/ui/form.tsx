"use client";

import { createContext, type ReactNode, use, useEffect, useEffectEvent, useRef, useState } from "react";
import { isShortcut } from "./shortcut";

interface FormProps {
  onSubmit(): void;
  className?: string;
  children: ReactNode;
}

const PendingCount = createContext<((count: (before: number) => number) => void) | undefined>(undefined);

/** While an input's value is on its way, a submit of the form around it waits. */
export function usePendingInput(isPending: boolean): void {
  const setCount = use(PendingCount);
  useEffect(() => {
    if (!isPending || !setCount) return;
    setCount((count) => count + 1);
    return () => setCount((count) => count - 1);
  }, [isPending, setCount]);
}

/** A form that also submits on Ctrl/⌘-S, when no other is open in front of it. */
export function Form({
  onSubmit,
  className = "flex min-h-0 flex-1 flex-col",
  children,
}: FormProps): ReactNode {
  const form = useRef<HTMLFormElement>(null);
  const [pendingCount, setPendingCount] = useState(0);
  const isSubmitWaiting = useRef(false);
  const submit = (): void => {
    isSubmitWaiting.current = pendingCount > 0;
    if (!isSubmitWaiting.current) onSubmit();
  };
  const resume = useEffectEvent(() => isSubmitWaiting.current && submit());
  useEffect(() => void resume(), [pendingCount]);

  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    if (!isShortcut(event, "s")) return;
    event.preventDefault();
    const front = [...document.querySelectorAll("[role=dialog][data-open]")].at(-1);
    if (!event.repeat && (form.current?.closest("[role=dialog]") ?? undefined) === front) submit();
  });
  useEffect(() => {
    document.addEventListener("keydown", onKeyDown);
    return () => document.removeEventListener("keydown", onKeyDown);
  }, []);

  return (
    <form
      ref={form}
      // Should it be sent before the page's script has loaded, nothing typed ends up in an address.
      method="dialog"
      noValidate
      className={className}
      onSubmit={(event) => {
        event.preventDefault();
        // React's events bubble out of a dialog, into the form that opened it.
        event.stopPropagation();
        submit();
      }}
      onKeyDownCapture={({ key }) => {
        if (key === "Escape") isSubmitWaiting.current = false;
      }}
    >
      <PendingCount value={setPendingCount}>{children}</PendingCount>
    </form>
  );
}
