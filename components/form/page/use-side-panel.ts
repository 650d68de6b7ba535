import { useState } from "react";
import { COMMENTS_HASH } from "@/lib/record-address";
import { readCookie, SIDE_PANEL_COOKIE, writeCookie } from "../../shell/cookies";
import { useBrowserValue } from "../../ui/use-browser-value";
import { useMediaQuery } from "../../ui/use-media-query";

export interface SidePanelState {
  /** Where the timeline is shown now. */
  place?: "panel" | "drawer";
  /** Hides the panel in a window that is too narrow, which the server cannot know. Absent if it is closed. */
  panelStyle?: string;
  toggle(): void;
}

const IF_OPENED = { query: "(min-width: 80rem)", style: "max-[80rem]:hidden" };
const BY_DEFAULT = { query: "(min-width: 90rem)", style: "max-[90rem]:hidden" };

/** A wide window has the panel until the user closes it. A narrow one opens a drawer, and only when asked, as a link to comments does. */
export function useSidePanel(cookieOnServer: string | undefined, hasRoom: boolean): SidePanelState {
  const stored = useBrowserValue(() => readCookie(SIDE_PANEL_COOKIE), cookieOnServer);
  const isAskedFor = useBrowserValue(() => location.hash === COMMENTS_HASH, false);
  const fits = useMediaQuery(IF_OPENED.query) && hasRoom;
  const [choice = isAskedFor ? "open" : stored, setChoice] = useState<string>();
  const [hasDrawer = isAskedFor && !fits, setDrawer] = useState<boolean>();
  const { query, style } = choice === "open" ? IF_OPENED : BY_DEFAULT;
  const isWanted = hasRoom && choice !== "closed";
  const isShown = useMediaQuery(query) && isWanted;
  return {
    place: hasDrawer ? "drawer" : isShown ? "panel" : undefined,
    panelStyle: isWanted ? style : undefined,
    toggle() {
      if (hasDrawer || !fits) return setDrawer(!hasDrawer);
      const next = isShown ? "closed" : "open";
      writeCookie(SIDE_PANEL_COOKIE, next);
      setChoice(next);
    },
  };
}
