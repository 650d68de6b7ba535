import { type RefObject, useEffect, useRef } from "react";

/** Puts the cursor in the first input, except on a touch screen, where a keyboard would cover the form. */
export function useFirstFocus(isWanted: boolean): RefObject<HTMLDivElement | null> {
  const fields = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!isWanted || matchMedia("(pointer: coarse)").matches) return;
    // The inputs of a page that has just loaded are disabled until the next render.
    const timer = setTimeout(() => {
      if (fields.current?.contains(document.activeElement)) return;
      fields.current
        ?.querySelector<HTMLElement>(":is(input, select, textarea):not([tabindex='-1'])")
        ?.focus();
    });
    return () => clearTimeout(timer);
  }, [isWanted]);
  return fields;
}
