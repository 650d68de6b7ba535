import { useRouter } from "next/navigation";
import { useEffect } from "react";
import { useApi } from "../api";
import { refusalToast } from "../refusal-toast";

/** Viewing the site as another user. Both ways load a page afresh, so that nothing fetched as the other is left. */

const CHANNEL = "fieldhouse.view-as";
const WAY_BACK = "fieldhouse.way-back";

export interface ViewAs {
  start(userId: string): void;
  /** Returns to the page where it was started. */
  stop(): void;
}

function switchTo(address: string): void {
  new BroadcastChannel(CHANNEL).postMessage(null);
  location.assign(address);
}

export function useViewAs(): ViewAs {
  const api = useApi();
  return {
    start(user) {
      sessionStorage.setItem(WAY_BACK, location.href);
      api("PUT", "view-as", { user }).then(() => switchTo("/"), refusalToast);
    },
    stop() {
      api("DELETE", "view-as").then(() => switchTo(sessionStorage.getItem(WAY_BACK) ?? "/"), refusalToast);
    },
  };
}

/** All tabs share the cookie, so the banner must come and go in all of them. */
export function useViewOfOtherTabs(): void {
  const router = useRouter();
  useEffect(() => {
    const channel = new BroadcastChannel(CHANNEL);
    channel.addEventListener("message", () => router.refresh());
    return () => channel.close();
  }, [router]);
}
