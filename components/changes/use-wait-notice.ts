import { useTranslations } from "next-intl";
import { pluralOf } from "@/lib/i18n/text";
import type { JobView } from "@/lib/jobs/queue";
import { useApi } from "../api";
import { useDesigner } from "../designer/designer-context";
import { useViewerLocale } from "../locale";
import { waitToast } from "../ui/toast";

const POLL_MS = 1_500;

/** While a change is on its way, says what it is waiting for, if anything. */
export function useWaitNotice(): <Result>(sending: Promise<Result>) => Promise<Result> {
  const t = useTranslations();
  const api = useApi();
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const look = async (signal: AbortSignal): Promise<void> => {
    const { items } = await api<{ items: JobView[] }>("GET", "jobs", undefined, signal);
    const work = items.find(({ waitingFor }) => waitingFor)?.waitingFor;
    if (!work) return;
    const model = catalog.models.find(({ key }) => key === work.model);
    const cause = t("problems.long_work", { kind: work.kind, model: model ? pluralOf(model, locale) : "_" });
    waitToast(t("jobs.waiting", { cause }), 2 * POLL_MS);
  };
  return (sending) => {
    const sent = new AbortController();
    const timer = setInterval(() => look(sent.signal).catch(() => undefined), POLL_MS);
    return sending.finally(() => {
      clearInterval(timer);
      sent.abort();
    });
  };
}
