import type { useRouter } from "next/navigation";
import { isRecent } from "../live/freshness";

/**
 * Fetches the page of the record that the pointer or the focus rests on, and its code. `router.prefetch` would keep
 * that page for at least 30 seconds. A prepared navigation is used once, and only if its holder chooses to.
 */

type Router = ReturnType<typeof useRouter>;

const REST_MS = 50;
/** The least time between two pages, for one who goes slowly down the rows. */
const GAP_MS = 300;
const RECORD_PAGE = /^\/m\/[^/?#]+\/(?!new$)[^/?#]+$/;

let ahead: { href: string; startedAt: number; navigation?: { push(): void } } | undefined;
let openedAhead: string | undefined;

/** Where a click on an element would lead, if that is to a record or by a link with `data-ahead`. */
function destinationOf(element: Element): string | undefined {
  const clicked = element.closest("a, button, label, tr[data-record]");
  const link = clicked?.matches("tr") ? clicked.querySelector("a") : clicked;
  const href = link?.getAttribute("href");
  if (!href || href === location.pathname || link?.hasAttribute("target")) return undefined;
  return RECORD_PAGE.test(href) || link?.hasAttribute("data-ahead") ? href : undefined;
}

function navigationTo(href: string): { push(): void } | undefined {
  return ahead?.href === href && isRecent(ahead.startedAt) ? ahead.navigation : undefined;
}

export function fetchPagesAhead(router: Router, until: AbortSignal): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const fetchFor = (target: EventTarget | null): void => {
    const href = target instanceof Element && target.isConnected && destinationOf(target);
    if (!href || navigationTo(href) || !navigator.onLine) return;
    ahead = { href, startedAt: performance.now(), navigation: router.experimental_prepare?.(href) };
  };
  const onMove = ({ target }: Event): void => {
    clearTimeout(timer);
    const untilGap = (ahead?.startedAt ?? -Infinity) + GAP_MS - performance.now();
    timer = setTimeout(fetchFor, Math.max(REST_MS, untilGap), target);
  };
  const onPress = ({ target, button, ctrlKey, metaKey, shiftKey }: PointerEvent): void => {
    if (button === 0 && !ctrlKey && !metaKey && !shiftKey) fetchFor(target);
  };
  const listening = { signal: until };
  addEventListener("pointermove", onMove, listening);
  addEventListener("focusin", onMove, listening);
  addEventListener("pointerdown", onPress, listening);
  addEventListener("click", () => clearTimeout(timer), listening);
  addEventListener("popstate", () => (ahead = undefined), listening);
}

/** Goes to a page, with what has been fetched of it if that is recent. */
export function goTo(router: Router, href: string): void {
  const navigation = navigationTo(href);
  ahead = undefined;
  openedAhead = navigation && href;
  if (navigation) navigation.push();
  else router.push(href);
}

/** Whether a page was fetched before the user asked for it. It answers only once. */
export function wasFetchedAhead(href: string): boolean {
  const opened = openedAhead;
  openedAhead = undefined;
  return opened === href;
}
