import { useRouter } from "next/navigation";
import { useEffect } from "react";
import { useApi } from "../api";
import { refusalToast } from "../refusal-toast";

/** Viewing the site as another user. Starting and stopping both reload the page, to discard the previous user's data. */

const CHANNEL = "fieldhouse.view-as";
const RETURN_URL_KEY = "fieldhouse.way-back";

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
      sessionStorage.setItem(RETURN_URL_KEY, location.href);
      api("PUT", "view-as", { user }).then(() => switchTo("/"), refusalToast);
    },
    stop() {
      api("DELETE", "view-as").then(
        () => switchTo(sessionStorage.getItem(RETURN_URL_KEY) ?? "/"),
        refusalToast,
      );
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
