import { useOffline } from "next/offline";
import { useTranslations } from "next-intl";
import { useEffect } from "react";
import { IMPORT_STALLED } from "../ui/retry-import";
import { errorToast } from "../ui/toast";

/** Tells the user why nothing opens while code or a page waits for the connection. */
export function useOfflineNotice(): void {
  const t = useTranslations("common");
  const isOffline = useOffline();
  useEffect(() => {
    const notify = (): void => errorToast(t("offline"));
    if (isOffline) notify();
    addEventListener(IMPORT_STALLED, notify);
    return () => removeEventListener(IMPORT_STALLED, notify);
  }, [t, isOffline]);
}
