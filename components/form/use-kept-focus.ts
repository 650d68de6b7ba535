import { type RefObject, useLayoutEffect, useRef } from "react";

const CONTROLS = "input, select, textarea, button";

/**
 * An element that turns inert loses the focus. This gives it back afterwards, unless the user has gone elsewhere.
 * It goes by position, since a saved row is drawn anew.
 */
export function useKeptFocus(isInert: boolean): RefObject<HTMLElement | null> {
  const area = useRef<HTMLElement>(null);
  const position = useRef(-1);
  useLayoutEffect(() => {
    const controls = [...(area.current?.querySelectorAll<HTMLElement>(CONTROLS) ?? [])];
    if (isInert) position.current = controls.findIndex((control) => control === document.activeElement);
    else if (position.current >= 0 && document.activeElement === document.body) {
      controls[Math.min(position.current, controls.length - 1)]?.focus();
    }
  }, [isInert]);
  return area;
}
