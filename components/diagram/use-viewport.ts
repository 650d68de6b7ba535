import {
  type PointerEvent,
  type RefObject,
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useState,
} from "react";
import { flushSync } from "react-dom";
import type { Point, Size } from "./geometry";

export interface Viewport {
  zoom: number;
  zoomBy(factor: number): void;
  fit(): void;
  /** Brings something in the picture to the middle, at a size that can be read. */
  reveal(element: Element | null | undefined): void;
  /** For the box's pointer events. Touch scrolling works without it. */
  grab(event: PointerEvent<HTMLElement>): void;
  drag(event: PointerEvent<HTMLElement>): void;
}

const [LEAST, MOST] = [0.1, 2];
/** A picture that would only fit below this scale opens larger than its box, and scrolls. */
const READABLE = 0.7;

const fitting = (box: HTMLElement, { width, height }: Size): number =>
  Math.min(1, (box.offsetWidth - 1) / width, (box.offsetHeight - 1) / height);

/** Zooming and panning of a picture in a box that scrolls. */
export function useViewport(boxRef: RefObject<HTMLElement | null>, { width, height }: Size): Viewport {
  const [zoom, setZoom] = useState(1);

  useLayoutEffect(() => {
    const box = boxRef.current;
    if (!box) return;
    const watcher = new ResizeObserver(() => setZoom(Math.max(READABLE, fitting(box, { width, height }))));
    watcher.observe(box, { box: "border-box" });
    return () => watcher.disconnect();
  }, [boxRef, width, height]);

  /** What is under `anchor`, a point of the window, stays there. */
  const zoomTo = (wanted: number, anchor?: Point): void => {
    const box = boxRef.current;
    const picture = box?.firstElementChild;
    if (!box || !picture) return;
    const frame = box.getBoundingClientRect();
    const { x, y } = anchor ?? { x: frame.x + frame.width / 2, y: frame.y + frame.height / 2 };
    const before = picture.getBoundingClientRect();
    flushSync(() => setZoom(Math.min(MOST, Math.max(LEAST, wanted))));
    const after = picture.getBoundingClientRect();
    const growth = after.width / before.width;
    box.scrollBy(after.x + (x - before.x) * growth - x, after.y + (y - before.y) * growth - y);
  };

  // A pinch on a touchpad arrives as a wheel with Ctrl held.
  const onWheel = useEffectEvent((event: WheelEvent) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomTo(zoom * Math.exp(-event.deltaY / 300), { x: event.clientX, y: event.clientY });
  });
  useEffect(() => {
    const listening = new AbortController();
    boxRef.current?.addEventListener("wheel", onWheel, { passive: false, signal: listening.signal });
    return () => listening.abort();
  }, [boxRef]);

  return {
    zoom,
    zoomBy: (factor) => zoomTo(zoom * factor),
    fit: () => void (boxRef.current && zoomTo(fitting(boxRef.current, { width, height }))),
    reveal(element) {
      zoomTo(Math.max(zoom, READABLE));
      const [frame, found] = [boxRef.current?.getBoundingClientRect(), element?.getBoundingClientRect()];
      if (!frame || !found) return;
      boxRef.current?.scrollBy(
        found.x - frame.x + (found.width - frame.width) / 2,
        found.y - frame.y + (found.height - frame.height) / 2,
      );
    },
    grab({ pointerType, pointerId, button, target, currentTarget, nativeEvent }) {
      const isOnScrollbar =
        target === currentTarget &&
        (nativeEvent.offsetX > currentTarget.clientWidth || nativeEvent.offsetY > currentTarget.clientHeight);
      if (pointerType !== "mouse" || button !== 0 || isOnScrollbar || (target as Element).closest("a")) {
        return;
      }
      currentTarget.setPointerCapture(pointerId);
    },
    drag({ pointerId, currentTarget, movementX, movementY }) {
      if (currentTarget.hasPointerCapture(pointerId)) currentTarget.scrollBy(-movementX, -movementY);
    },
  };
}
