const SLOP_PX = 5;
const FINGER_SLOP_PX = 10;
const HOLD_MS = 250;
const EDGE_PX = 24;
const SCROLL_PX = 10;
const SCROLL_EVERY_MS = 30;

interface Follower {
  /** Scrolls while the pointer is at its edge. */
  scroller: Element | null;
  onMove?(x: number, y: number): void;
  /** Only if the press became a drag. */
  onEnd(isDropped: boolean): void;
}

function towardsEdge(at: number, low: number, high: number): number {
  return at < low + EDGE_PX ? -SCROLL_PX : at > high - EDGE_PX ? SCROLL_PX : 0;
}

/** The release that ends a drag is also a click, which would open the record or add one. */
function swallowClick(): void {
  const swallowing = new AbortController();
  const options = { capture: true, signal: swallowing.signal };
  const swallow = (event: Event): void => {
    event.preventDefault();
    event.stopPropagation();
    swallowing.abort();
  };
  addEventListener("click", swallow, options);
  for (const next of ["pointerdown", "keydown"]) addEventListener(next, () => swallowing.abort(), options);
}

/** Follows a press until it ends. A mouse drags once it has moved. A finger has to rest first, or else it scrolls. */
export function followPointer(press: PointerEvent, { scroller, onMove, onEnd }: Follower): void {
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true, passive: false };
  const isFinger = press.pointerType !== "mouse";
  let [x, y, isDragging] = [press.clientX, press.clientY, false];
  const hasLeft = (slop: number): boolean => Math.hypot(x - press.clientX, y - press.clientY) > slop;
  const drag = (): void => {
    isDragging = true;
    onMove?.(x, y);
  };
  const hold = isFinger ? setTimeout(drag, HOLD_MS) : undefined;
  const scrolling = setInterval(() => {
    if (!isDragging || !scroller || !hasLeft(FINGER_SLOP_PX)) return;
    const { left, right, top, bottom } = scroller.getBoundingClientRect();
    scroller.scrollBy(towardsEdge(x, left, right), towardsEdge(y, top, bottom));
    onMove?.(x, y);
  }, SCROLL_EVERY_MS);
  const end = (isDropped: boolean): void => {
    listening.abort();
    clearTimeout(hold);
    clearInterval(scrolling);
    if (!isDragging) return;
    swallowClick();
    onEnd(isDropped);
  };
  const move = (event: PointerEvent): void => {
    if (event.pointerId !== press.pointerId) return;
    [x, y] = [event.clientX, event.clientY];
    if (isDragging || (!isFinger && hasLeft(SLOP_PX))) drag();
    else if (hasLeft(FINGER_SLOP_PX)) end(false);
  };
  const escape = (event: KeyboardEvent): void => {
    if (event.key !== "Escape" || !isDragging) return;
    event.stopPropagation();
    end(false);
  };
  const keepStill = (event: Event): void => void (isDragging && event.preventDefault());
  addEventListener("pointerup", () => end(true), options);
  addEventListener("pointercancel", () => end(false), options);
  addEventListener("pointermove", move, options);
  addEventListener("keydown", escape, options);
  addEventListener("touchmove", keepStill, options);
  addEventListener("contextmenu", keepStill, options);
}
