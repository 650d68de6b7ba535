import { type RefObject, useLayoutEffect, useRef } from "react";

const CONTROLS = "input, select, textarea, button";

/**
 * An element loses the focus when it becomes inert. This restores it afterwards, unless the user has moved on. It goes
 * by position, because a saved row is remounted.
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
