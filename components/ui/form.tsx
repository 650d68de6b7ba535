"use client";

import { type ReactNode, useEffect, useEffectEvent, useRef } from "react";
import { isShortcut } from "./shortcut";

interface FormProps {
  onSubmit(): void;
  className?: string;
  children: ReactNode;
}

/** A form that also submits on Ctrl/⌘-S, when no other is open in front of it. */
export function Form({
  onSubmit,
  className = "flex min-h-0 flex-1 flex-col",
  children,
}: FormProps): ReactNode {
  const form = useRef<HTMLFormElement>(null);
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    if (!isShortcut(event, "s")) return;
    event.preventDefault();
    const front = [...document.querySelectorAll("[role=dialog][data-open]")].at(-1);
    if (!event.repeat && (form.current?.closest("[role=dialog]") ?? undefined) === front) onSubmit();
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
        onSubmit();
      }}
    >
      {children}
    </form>
  );
}
