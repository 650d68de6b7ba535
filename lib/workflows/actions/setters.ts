import type { Actor } from "../../access/actor";
import { readableModel, rightsOf } from "../../access/rights";
import { isSingleChoice } from "../../fields/traits";
import { parseFormula } from "../../formula/syntax/parse";
import { writeFormula } from "../../formula/saved";
import type { Locale } from "../../i18n/locale";
import type { Catalog } from "../../models/catalog";
import { type Field, fieldByKey, type ModelAction } from "../../models/definitions";
import type { StepBlueprint } from "../../models/steps";
import { reading } from "../../records/context";
import { type ActionView, viewActions } from "../../records/describe/action-view";
import { exportStep } from "../steps";
import { movesOf, type State } from "../transitions";

/** An action by which a record's field gets another value, as a drop on a board's lane needs it. */
export interface Setter {
  /** The key of the model whose records it runs on. */
  model: string;
  action: ActionView;
  /** The changes that it can make, in options' keys, records' ids, "true" and "false". Without `from`, of any value. */
  changes: { from?: State; to: State }[];
  /** The key of the input that it sets the field to. */
  input?: string;
}

/** The formula of the last step that sets the field. */
function lastValue(steps: StepBlueprint[], { key }: Field): string | undefined {
  const setting = steps.flatMap((step) =>
    "set" in step && (step.in ?? "$record") === "$record" && Object.hasOwn(step.set, key) ? [step.set] : [],
  );
  return setting.at(-1)?.[key];
}

function effectOf(
  catalog: Catalog,
  actor: Actor,
  action: ModelAction,
  field: Field,
): Pick<Setter, "changes" | "input"> | undefined {
  const steps = action.steps.map((step) => exportStep(step, catalog));
  const formula = lastValue(steps, field);
  if (!formula) return undefined;
  const value = parseFormula(formula);
  if (value.node === "member" && value.of.node === "variable" && value.of.name.text === "$input") {
    return { changes: [], input: value.name.text };
  }
  if (isSingleChoice(field.type)) {
    const when = action.when && writeFormula(action.when, catalog);
    const { transitions } = movesOf({ key: action.key, when, steps }, field);
    return { changes: transitions.map(({ from, to }) => ({ from, to })) };
  }
  if (value.node === "null") return { changes: [{ to: null }] };
  if (value.node === "boolean") return { changes: [{ to: String(value.value) }] };
  return value.node === "variable" && value.name.text === "$user"
    ? { changes: [{ to: actor.userId }] }
    : undefined;
}

/** Those that the actor has a grant to run, on the model or on one of its subtypes. */
export async function listSetters(
  actor: Actor,
  modelKey: string,
  fieldKey: string,
  locale: Locale,
): Promise<Setter[]> {
  const context = await reading(actor);
  const [{ catalog }, rights] = [context, rightsOf(context)];
  return catalog.family(readableModel(context, modelKey)).flatMap((model) => {
    const field = fieldByKey(model, fieldKey);
    if (!field || model.abstract || rights.showing(model, field) === false) return [];
    let views: ActionView[] | undefined;
    return rights.runnable(model).flatMap((action) => {
      const effect = effectOf(catalog, actor, action, field);
      if (!effect?.input && !effect?.changes.length) return [];
      const view = (views ??= viewActions(rights, model, locale)).find(({ key }) => key === action.key);
      return view ? { model: model.key, action: view, ...effect } : [];
    });
  });
}
