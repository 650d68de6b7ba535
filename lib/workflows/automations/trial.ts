import type { Change } from "../../events/change";
import { root } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import type { Locale } from "../../i18n/locale";
import { wordProblem } from "../../i18n/messages";
import { labelOf } from "../../i18n/text";
import { limits } from "../../limits";
import type { OwnedAutomation } from "../../models/catalog";
import { type RecordLink, Refusal, type WordedProblem } from "../../problems";
import { Projection, type Row } from "../../query/projection";
import { selectFew } from "../../query/sample";
import { Select } from "../../query/select";
import type { Automator } from "../../records/automator";
import type { WriteContext } from "../../records/context";
import { projectWords } from "../../templates/values";
import { readOld } from "../runner";
import type { Run, Sending } from "../steps/step-type";
import { AutomationBatch } from "./batch";
import { checkedAutomation } from "./checked";
import { DeferredSteps } from "./deferred";
import { deletedVersions } from "./past";

/** What a step would do, as people read it. */
export type Effect =
  | {
      kind: "set" | "create" | "delete";
      /** The label of the record's model. */
      model: string;
      record: RecordLink;
      values: { label: string; text: string }[];
    }
  | Pick<Sending, "kind" | "to" | "text">;

export interface AutomationTrial {
  /** Whether the record meets `when`. `$old` is the record as it is now. */
  met: boolean;
  /** What the steps would do if it fired, met or not. Other automations that they would set off are left out. */
  effects: Effect[];
  errors: WordedProblem[];
}

async function describe(context: WriteContext, change: Change, locale: Locale): Promise<Effect[]> {
  const { action, model, id } = change;
  const select =
    action === "delete"
      ? new Select(context, model, deletedVersions(context, model, [id]))
      : selectFew(context, model, [id]);
  const projection = new Projection(context.catalog, select);
  const readLink = projection.link(model);
  const readers = [...change.new.keys()].map((field) => ({
    label: labelOf(field, locale),
    read: projectWords(
      { select, projection, locale },
      Formulas.of(context.catalog).field(root("subject", model), field),
    ),
  }));
  const rows = await context.db.$queryRaw<Row[]>`
    SELECT ${projection.columns} FROM ${select.from} WHERE ${select.hasId([id])}`;
  const kind = action === "update" ? "set" : action === "delete" ? "delete" : "create";
  return rows.map((row) => ({
    kind,
    model: labelOf(model, locale),
    record: readLink(row),
    values: readers
      .map(({ label, read }) => ({ label, text: read(row) }))
      .filter(({ text }) => text || kind === "set"),
  }));
}

/** Takes the place of the automations, and only notes what the steps do. */
function recorder(effects: Effect[], locale: Locale): Automator<WriteContext> {
  const deferred = new DeferredSteps();
  const hasRoom = (): boolean => effects.length < limits.triedEffects;
  return {
    setOff: { automations: 0, messages: 0 },
    isOff: false,
    subscribers: [
      {
        async receive(context, { changes }) {
          const shown = changes.filter(
            (one) => !one.model.isLink && (one.action !== "update" || one.new.size > 0),
          );
          for (const change of shown) {
            if (hasRoom()) effects.push(...(await describe(context as WriteContext, change, locale)));
          }
        },
      },
    ],
    run: (context) => deferred.finish(context, true),
    defer: (context, step, runs) => deferred.add(context, step, runs),
    queueWebhook: async (_, { endpoint }) => void effects.push({ kind: "webhook", to: [endpoint] }),
    noteMessages(messages) {
      for (const { kind, to, text } of messages) if (hasRoom()) effects.push({ kind, to, text } as Effect);
    },
  };
}

/** Runs an automation on a locked record, and takes that back. */
export async function trialOf(
  writer: WriteContext,
  owned: OwnedAutomation,
  id: string,
  locale: Locale,
): Promise<AutomationTrial> {
  const effects: Effect[] = [];
  const context = { ...writer, automator: recorder(effects, locale) };
  const checked = checkedAutomation(context.catalog, owned);
  const old = (await readOld(context, checked, [id])).get(id);
  const runs: Run[] = [{ id, trigger: "update", variables: new Map(Object.entries(old ?? {})) }];
  const batch = new AutomationBatch(context, checked, runs);
  const met = (await batch.meeting(runs)).length > 0;
  await context.db.$executeRaw`SAVEPOINT trial`;
  const problems = await batch
    .perform(async (all) => all)
    .then(() => context.automator.run(context, { isDryRun: true }))
    .then(
      () => [],
      (error: unknown) => (error instanceof Refusal ? error.problems : Promise.reject(error)),
    );
  await context.db.$executeRaw`ROLLBACK TO trial`;
  return { met, effects, errors: problems.map((problem) => wordProblem(problem, locale)) };
}
