import type { Db } from "../../db/client";
import { type LongWork, longWorkUnderWay } from "../../db/locks/long-work";
import type { Locale } from "../../i18n/locale";
import { messagesIn, word } from "../../i18n/messages";
import { pluralOf } from "../../i18n/text";
import type { JobKind } from "../../jobs/running";
import { currentCatalog } from "../../store/definitions";
import { advice, type Finding, problem } from "./findings";

export interface RunningWork {
  kind: LongWork["kind"];
  /** The key of the model that it writes. */
  model: string | null;
  message: string;
}

export async function runningWork(db: Db, locale: Locale): Promise<RunningWork[]> {
  const running = await longWorkUnderWay(db);
  if (running.length === 0) return [];
  const catalog = await currentCatalog(db);
  return running.map(({ kind, model: id }) => {
    const model = catalog.findModel(id);
    const message = word(locale, "problems", "long_work", {
      kind,
      model: model ? pluralOf(model, locale) : "_",
    });
    return { kind, model: model?.key ?? null, message };
  });
}

/**
 * The last day's failures. A job with a result was refused, which is its owner's business, and backups have findings of
 * their own. A later run of the indexes makes good an earlier one.
 */
export async function jobFindings(db: Db, { language }: Locale): Promise<Finding[]> {
  const failed = await db.$queryRaw<{ kind: JobKind; count: number }[]>`
    SELECT kind, count(*)::int FROM fieldhouse.job
    WHERE state = 'failed' AND result IS NULL AND kind <> 'backup' AND created_at > now() - interval '1 day'
      AND (kind <> 'indexes' OR id > (SELECT coalesce(max(id), 0) FROM fieldhouse.job WHERE kind = 'indexes' AND state = 'done'))
    GROUP BY kind ORDER BY kind`;
  return failed.map(({ kind, count }) => {
    // A change of definitions also fails, with no result, when it is refused.
    const finding = kind === "change" || kind === "conversion" ? advice : problem;
    return finding("jobs_failed", { job: messagesIn(language).jobs.kinds[kind], count });
  });
}
