import { type RefObject, useEffect } from "react";

const EDGE = 56;
const PIXELS_PER_MS = 0.7;

/** Scrolls sideways while a drag is held near an edge. dnd-kit's own scrolling never goes left in a right-to-left page. */
export function useEdgeScroll(scroller: RefObject<HTMLElement | null>, isDragging: boolean): void {
  useEffect(() => {
    const element = scroller.current;
    if (!isDragging || !element) return;
    const listening = new AbortController();
    const { signal } = listening;
    let [pull, before] = [0, performance.now()];
    const point = (x: number | undefined): void => {
      const { left, right } = element.getBoundingClientRect();
      const depth = x === undefined ? 0 : Math.max(x - right + EDGE, 0) - Math.max(left + EDGE - x, 0);
      pull = Math.max(-1, Math.min(depth / EDGE, 1));
    };
    addEventListener("mousemove", ({ clientX }) => point(clientX), { signal });
    addEventListener("touchmove", ({ touches }) => point(touches[0]?.clientX), { signal });
    const step = (now: number): void => {
      if (signal.aborted) return;
      element.scrollBy(pull * PIXELS_PER_MS * (now - before), 0);
      before = now;
      requestAnimationFrame(step);
    };
    requestAnimationFrame(step);
    return () => listening.abort();
  }, [scroller, isDragging]);
}
