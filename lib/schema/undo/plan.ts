import { sameJson } from "../../json";
import { Catalog } from "../../models/catalog";
import type { Definitions, Model } from "../../models/definitions";
import { type Problem, Refusal, refusal } from "../../problems";
import type { Context } from "../../query/context";
import { word } from "../../i18n/messages";
import { settings } from "../../settings";
import { definitionsAt } from "../../store/definitions";
import { pathOf } from "../blueprint";
import { Draft } from "../draft";
import { historiesTakenBack } from "../keys/trace";
import { listsOf } from "../kinds";
import { breakCycles, settleModels } from "../merge";
import { mergeDefault } from "../merge/field";
import { checkedPlan, type Plan } from "../plan";
import { movesTakenBack } from "../subtypes/moves";
import { blockingChanges, type Obstacles } from "./blocking";
import { reverseMerges } from "./reverse-merges";
import { revertDefinitions } from "./three-way-merge";

type Versions = [was: Definitions, became: Definitions];

interface Attempt extends Plan {
  obstacles: Obstacles;
  /** The places of those that the merge finds by itself. */
  clashing: Set<string>;
}

function checkKeys(draft: Draft, items: { key: string }[] | undefined, path: string): void {
  const seen = new Set<string>();
  for (const { key } of items ?? []) {
    if (seen.has(key)) draft.report(`${path}.${key}.key`, "key_taken", { name: key });
    seen.add(key);
  }
}

/** An undo merges no blueprint, so it must do the checks and the clean-up that merging does. */
function settle(draft: Draft, [was, became]: Versions): Catalog {
  const { models } = draft.definitions;
  checkKeys(draft, models, "models");
  for (const { items, path } of listsOf(draft.definitions)) checkKeys(draft, items, path);
  breakCycles(draft);
  reverseMerges(draft, was, became);
  for (const model of models) {
    checkKeys(draft, model.fields, `${pathOf(model)}.fields`);
    for (const { items, path } of listsOf(model)) checkKeys(draft, items, path);
    for (const field of model.fields) {
      checkKeys(draft, field.settings.options, pathOf(model, field, "options"));
      mergeDefault(draft, field, undefined, pathOf(model, field));
    }
  }
  settleModels(draft, draft.finish());
  for (const model of models.filter(({ builtIn }) => builtIn)) {
    const shipped = was.models.find(({ id, customized }) => id === model.id && !customized);
    const isAsShipped = sameJson(
      { ...model, customized: undefined },
      shipped ?? draft.before.findModel(model.id),
    );
    model.customized = !isAsShipped || undefined;
  }
  return draft.finish();
}

/** What an undo would do to the definitions, and what is in its way. It looks at no record. */
export function attemptUndo(now: Catalog, [was, became]: Versions): Attempt {
  const draft = new Draft(now, settings().language);
  const { clashes, reverted } = revertDefinitions([was, became, now.definitions], draft.siteLanguage);
  Object.assign(draft.definitions, reverted);
  draft.statedHistories = historiesTakenBack([was, became, now.definitions], draft.definitions);
  draft.statedMoves = movesTakenBack([was, became, now.definitions]);
  const plan = checkedPlan(draft, settle(draft, [was, became]), { isUndo: true });
  // A layout that has since been rearranged is no reason to keep a field from coming back.
  const firm = clashes.filter(({ isLayout }) => !isLayout || plan.steps.length === 0);
  const obstacles = new Map<string, unknown>([
    ...firm.map(({ place, value }) => [place, value] as const),
    ...plan.problems.map(
      ({ path, code, params }) => [`${path} ${code} ${params?.kind}`, params?.paths] as const,
    ),
  ]);
  const clashing = new Set(clashes.flatMap(({ place, isLayout }) => (isLayout ? [] : place)));
  return { ...plan, obstacles, clashing };
}

/** Only the models that the change touched can clash, and merging these is far quicker than a whole attempt. */
function clashFinder([was, became]: Versions): (now: Definitions) => Obstacles {
  const isUntouched = (model: Model): boolean =>
    sameJson(
      model,
      became.models.find(({ id }) => id === model.id),
    );
  const untouched = new Set(was.models.filter(isUntouched).map(({ id }) => id));
  const touched = (all: Definitions): Definitions => ({
    ...all,
    models: all.models.filter(({ id }) => !untouched.has(id)),
  });
  return (now) => {
    const { clashes } = revertDefinitions([touched(was), touched(became), touched(now)], settings().language);
    return new Map(clashes.map(({ place, value }) => [place, value]));
  };
}

function changesInTheWay(
  context: Context,
  number: number,
  versions: Versions,
  today: Attempt,
): Promise<number[]> {
  const clashesIn = clashFinder(versions);
  return blockingChanges(context, number, today.obstacles, async (version, standing) => {
    const then = await definitionsAt(context.db, version);
    if ([...standing.keys()].every((place) => today.clashing.has(place))) return clashesIn(then);
    return attemptUndo(new Catalog(then, version, context.catalog.timeZone), versions).obstacles;
  });
}

/** What undoing a change would do to today's definitions, and when that change was made. */
export async function planUndo(context: Context, number: number): Promise<Plan & { undoneAt: string }> {
  const { db, catalog } = context;
  const logged =
    number > 1 &&
    number <= catalog.version &&
    (await db.definitions.findUnique({ where: { version: number }, select: { createdAt: true } }));
  if (!logged) throw refusal(404, "no_such_change");
  const versions: Versions = [await definitionsAt(db, number - 1), await definitionsAt(db, number)];
  const today = attemptUndo(catalog, versions);
  if (today.obstacles.size > 0) {
    const changes = (await changesInTheWay(context, number, versions, today)).map(String);
    const [first] = today.problems;
    const cause: Problem["params"] = {
      cause: (locale) => (first ? ` ${word(locale, "problems", first.code, first.params)}` : ""),
    };
    const params = { change: String(number), count: changes.length, changes: changes.join(", "), ...cause };
    throw new Refusal(409, [{ path: "", code: "undo_blocked", params, changes }]);
  }
  if (today.steps.length === 0) throw refusal(409, "already_undone", { change: String(number) });
  return { ...today, undoneAt: logged.createdAt.toISOString() };
}
