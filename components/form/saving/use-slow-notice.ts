import { useTranslations } from "next-intl";
import { useEffect } from "react";
import { waitToast } from "../../ui/toast";

const SLOW_MS = 5_000;

/** A save can wait half a minute for an import, which is too long to show nothing but a spinner. */
export function useSlowNotice(isWaiting: boolean): void {
  const notice = useTranslations("form")("stillSaving");
  useEffect(() => {
    if (!isWaiting) return;
    const over = new AbortController();
    const timer = setTimeout(() => waitToast(notice, over.signal), SLOW_MS);
    return () => {
      clearTimeout(timer);
      over.abort();
    };
  }, [isWaiting, notice]);
}
