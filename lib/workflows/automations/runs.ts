import { type Actor, requireAdministrator } from "../../access/actor";
import type { AutomationRun } from "../../db/generated/client";
import { groupBy } from "../../group-by";
import { withdrawAlert } from "../../events/inbox";
import type { Locale } from "../../i18n/locale";
import { type Labelled, labelOf } from "../../i18n/text";
import type { Trigger } from "../../models/automations";
import { type RecordLink, refusal } from "../../problems";
import type { Context } from "../../query/context";
import { recordLinksById, SAMPLE_SIZE } from "../../query/sample";
import { reading, writing } from "../../records/context";
import { lockOwners } from "../../records/owned/owners";
import { DEFAULT_PAGE_SIZE } from "../../records/read";
import { store } from "../../store";
import { runAutomation } from "./run";
import { alertAbout } from "./run-log";

/** The log of runs as administrators see it. */

export const RUN_STATES = ["done", "failed", "retried"] as const;

export interface RunView {
  id: string;
  /** Null if it has been removed. */
  model: string | null;
  /** Its key: today's, or the one that it had then if it has been removed. */
  automation: string;
  label: string;
  trigger: Trigger;
  state: (typeof RUN_STATES)[number];
  /** The number of records in the batch. */
  count: number;
  /** The first few, as far as they exist. */
  records: RecordLink[];
  error: string | null;
  at: string;
}

export interface RunList {
  items: RunView[];
  next: string | null;
}

export interface RunQuery {
  model?: string;
  automation?: string;
  state?: RunView["state"];
  cursor?: number;
  limit?: number;
}

async function toViews(context: Context, rows: AutomationRun[], locale: Locale): Promise<RunView[]> {
  const { catalog } = context;
  const sampleOf = ({ records }: AutomationRun): string[] => records.slice(0, SAMPLE_SIZE);
  const links = new Map<number, Map<string, RecordLink>>();
  for (const [id, own] of groupBy(rows, ({ model }) => model)) {
    const model = catalog.findModel(id);
    if (model) {
      links.set(id, await recordLinksById({ ...context, withTrash: true }, model, own.flatMap(sampleOf)));
    }
  }
  return rows.map((row) => {
    const automation: Labelled = catalog.automationById(row.automation)?.automation ?? JSON.parse(row.name);
    const error = row.error as Record<string, string> | null;
    return {
      id: String(row.id),
      model: catalog.findModel(row.model)?.key ?? null,
      automation: automation.key,
      label: labelOf(automation, locale),
      trigger: row.trigger as Trigger,
      state: row.state as RunView["state"],
      count: row.count,
      records: sampleOf(row).flatMap((id) => links.get(row.model)?.get(id) ?? []),
      error: error?.[locale.language] ?? error?.en ?? null,
      at: row.at.toISOString(),
    };
  });
}

/** Newest first. */
export async function listRuns(
  actor: Actor,
  { model, automation: key, state, cursor, limit = DEFAULT_PAGE_SIZE }: RunQuery,
  locale: Locale,
): Promise<RunList> {
  requireAdministrator(actor);
  const context = await reading(actor);
  const { db, catalog } = context;
  const wanted = (
    model === undefined ? catalog.allAutomations : catalog.familyAutomations(catalog.model(model))
  )
    .filter(({ automation }) => key === undefined || automation.key === key)
    .map(({ automation }) => automation.id);
  const rows = await db.automationRun.findMany({
    where: {
      state,
      id: { lt: cursor },
      automation: (model ?? key) === undefined ? undefined : { in: wanted },
    },
    orderBy: { id: "desc" },
    take: limit + 1,
  });
  const items = await toViews(context, rows.slice(0, limit), locale);
  return { items, next: rows.length > limit ? String(items.at(-1)?.id) : null };
}

/** Runs a failed scheduled run again, on those of its records that still meet `when`. Any other failed with its write. */
export async function retryRun(actor: Actor, id: string, locale: Locale): Promise<RunView> {
  requireAdministrator(actor);
  const where = { id: /^\d{1,18}$/.test(id) ? BigInt(id) : 0 };
  const { db: reader, catalog: known } = await reading(actor);
  const run = await reader.automationRun.findUnique({ where });
  if (!run) throw refusal(404, "no_such_run");
  // As on schedule, `$user` is empty.
  const [view] = await writing(
    { ...actor, userId: null },
    async (context) => {
      const { db, catalog } = context;
      const owned = catalog.automationById(run.automation);
      const { count } = await db.automationRun.updateMany({
        where: { ...where, state: "failed", trigger: { in: ["at", "every"] } },
        data: { state: "retried" },
      });
      if (count === 0 || !owned || owned.automation.on) throw refusal(409, "run_not_retried");
      await lockOwners(context, owned.model, { ids: run.records });
      await store.lock(db, owned.model, run.records, "update");
      await runAutomation(context, owned, run.records);
      await withdrawAlert(db, alertAbout(owned.automation));
      return toViews(context, [{ ...run, state: "retried" }], locale);
    },
    { model: known.findModel(run.model)?.key, source: "automation" },
  );
  return view as RunView;
}
