import type { Db } from "../../db/client";
import { deleteInBatches } from "../../db/delete-in-batches";
import { sql } from "../../db/sql";
import { type Alert, notifyAdministrators } from "../../events/inbox";
import { localeFor, productLanguages } from "../../i18n/locale";
import { wordProblem } from "../../i18n/messages";
import { limits } from "../../limits";
import type { Automation, Trigger } from "../../models/automations";
import type { OwnedAutomation } from "../../models/catalog";
import type { Problem } from "../../problems";
import { SAMPLE_SIZE } from "../../query/sample";

/** The log of runs. One row stands for one automation and one batch of records. */

export interface LoggedRun extends OwnedAutomation {
  trigger: Trigger;
  ids: string[];
}

/** It is worded now, while the labels that it names exist. */
function inEveryLanguage(problems: Problem[]): Record<string, string> {
  return Object.fromEntries(
    Object.keys(productLanguages).map((language) => {
      const locale = localeFor([language], language, "UTC");
      return [
        language,
        problems
          .slice(0, 3)
          .map((problem) => wordProblem(problem, locale).message)
          .join(" "),
      ];
    }),
  );
}

export function alertAbout({ id, key, label }: Automation): Alert {
  return { about: "automation", id, name: { key, label } };
}

/** With `problems` it has failed, and keeps all its ids for a retry. */
export async function logRun(
  db: Db,
  { model, automation, trigger, ids }: LoggedRun,
  problems?: Problem[],
): Promise<void> {
  const { id, key, label } = automation;
  await db.automationRun.create({
    data: {
      ...{
        model: model.id,
        automation: id,
        name: JSON.stringify({ key, label }),
        trigger,
        count: ids.length,
      },
      state: problems ? "failed" : "done",
      records: problems ? ids : ids.slice(0, SAMPLE_SIZE),
      error: problems && inEveryLanguage(problems),
    },
    select: { id: true },
  });
  // Any other has failed with a write, whose author was told.
  if (problems && !automation.on) await notifyAdministrators(db, alertAbout(automation));
}

export async function clearExpiredRuns(): Promise<void> {
  await deleteInBatches(
    sql`fieldhouse.automation_run`,
    sql`at < now() - make_interval(days => ${limits.automationRunDays}::int)`,
  );
}
