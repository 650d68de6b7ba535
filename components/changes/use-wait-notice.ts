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
  const findNotice = async (signal: AbortSignal): Promise<string | undefined> => {
    const { items } = await api<{ items: JobView[] }>("GET", "jobs", undefined, signal);
    const work = items.find(({ waitingFor }) => waitingFor)?.waitingFor;
    if (!work) return undefined;
    const model = catalog.models.find(({ key }) => key === work.model);
    const cause = t("problems.long_work", { kind: work.kind, model: model ? pluralOf(model, locale) : "_" });
    return t("jobs.waiting", { cause });
  };
  return (sending) => {
    const sent = new AbortController();
    let shown: { notice?: string; over?: AbortController } = {};
    // Each notice is shown once, so that one that the user has closed stays closed.
    const show = (notice?: string): void => {
      if (notice === shown.notice) return;
      shown.over?.abort();
      const over = new AbortController();
      shown = { notice, over };
      if (notice && !sent.signal.aborted) waitToast(notice, over.signal);
    };
    const timer = setInterval(() => findNotice(sent.signal).then(show, () => undefined), POLL_MS);
    return sending.finally(() => {
      clearInterval(timer);
      sent.abort();
      shown.over?.abort();
    });
  };
}
