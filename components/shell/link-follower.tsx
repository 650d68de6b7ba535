"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useTransition } from "react";
import { ProgressBar } from "../ui/progress-bar";
import { fetchPagesAhead, goTo } from "./pages-ahead";

/** The page of this site that a click asks to see in this tab. */
function destinationOf(event: MouseEvent): string | undefined {
  const { target, defaultPrevented, button, ctrlKey, metaKey, shiftKey, altKey } = event;
  if (defaultPrevented || button !== 0 || ctrlKey || metaKey || shiftKey || altKey) return undefined;
  // By its attributes, since a link in a chart has none of the usual properties.
  const href = (target as Element).closest("a:not([target], [download])")?.getAttribute("href");
  // A place on this page too: Next cannot go back to an entry of the history that the browser made.
  return href && /^(\/(?!api\/|[/\\])|#.)/.test(href) ? href : undefined;
}

/**
 * Follows every link to a page without loading the document again, so a link is a plain `<a>`. Next's `Link` has hooks
 * for prefetching, which are slow with a list's hundreds of links and keep pages too long for live data.
 */
export function LinkFollower(): ReactNode {
  const router = useRouter();
  const [isPending, startTransition] = useTransition();
  useEffect(() => {
    const follow = (event: MouseEvent): void => {
      const href = destinationOf(event);
      if (!href) return;
      event.preventDefault();
      startTransition(() => goTo(router, href));
    };
    const listening = new AbortController();
    // On the window, to come after React's handlers.
    addEventListener("click", follow, listening);
    fetchPagesAhead(router, listening.signal);
    return () => listening.abort();
  }, [router]);
  return isPending && <ProgressBar />;
}
