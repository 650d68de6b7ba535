import { useOffline } from "next/offline";
import { useTranslations } from "next-intl";
import { useEffect } from "react";
import { errorToast } from "./toast";

const STALLED = "fieldhouse:stalled";
const PAUSE_MS = 1_500;

/**
 * For `dynamic(() => retryImport(() => import(…)))`. Code that fails to load would put the error page in place of
 * the screen, and of all that is typed in it. This waits for the connection to come back instead.
 */
export async function retryImport<Module>(load: () => Promise<Module>): Promise<Module> {
  for (let attempt = 1; ; attempt += 1) {
    try {
      return await load();
    } catch (error) {
      if (typeof window === "undefined" || (error as Error).name !== "ChunkLoadError") throw error;
      if (attempt === 1) dispatchEvent(new Event(STALLED));
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    }
  }
}

/** Says why nothing opens, while code or a page waits for the connection. */
export function useOfflineNotice(): void {
  const t = useTranslations("common");
  const isPageStalled = useOffline();
  useEffect(() => {
    const tell = (): void => errorToast(t("offline"));
    if (isPageStalled) tell();
    addEventListener(STALLED, tell);
    return () => removeEventListener(STALLED, tell);
  }, [t, isPageStalled]);
}
