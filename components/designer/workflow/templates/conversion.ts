import { quoteText } from "@/lib/formula/syntax";
import type { Text } from "@/lib/i18n/text";
import type { Catalog } from "@/lib/models/catalog";
import { type Field, isStored, type Model } from "@/lib/models/definitions";
import { suggestKey } from "@/lib/models/keys";
import { ownedRelations } from "@/lib/models/ownership";
import type { StepBlueprint } from "@/lib/models/steps";
import { type ActionBlueprint, BLUEPRINT_FORMAT } from "@/lib/schema/blueprint";
import { exportLock } from "@/lib/schema/merge/record-lock";
import { runnersPatch } from "../../../roles/running";
import type { Patch } from "../../editing/patches";
import { takenActionKeys, takenFieldKeys } from "../actions";
import {
  type Children,
  creatableModels,
  matchChildren,
  matchValues,
  type Values,
  withRequired,
} from "../steps/matching";

export interface Conversion {
  target: Model;
  label?: Text;
  /** The reference, on either model, that ties a record to what was made from it. Without it, one is added. */
  link?: Field;
  values: Values;
  children: Children;
  /** The state that a record must be in. */
  state?: { field: Field; option: string };
  /** Roles, by key. */
  runners: string[];
}

/** The references between two models, the target's first. */
export function linksBetween(catalog: Catalog, source: Model, target: Model): Field[] {
  const pointing = (from: Model, to: Model): Field[] =>
    from.fields.filter(
      (field) => field.type === "reference" && isStored(field) && catalog.canPointTo(field, to),
    );
  return [...new Set([...pointing(target, source), ...pointing(source, target)])];
}

/** Nothing is converted to one of its own rows. */
export function conversionTargets(catalog: Catalog, source: Model): Model[] {
  const rows = ownedRelations(catalog, source).map(({ target }) => target);
  return creatableModels(catalog).filter((model) => model !== source && !rows.includes(model));
}

export function likelyLink(catalog: Catalog, source: Model, target: Model): Field | undefined {
  // A reference that every record must have is filled before anything could be made.
  return linksBetween(catalog, source, target).find(
    (field) => target.fields.includes(field) || !field.required,
  );
}

/** What is copied, with a `HOLE` for each required field that nothing matches. */
export function guessConversion(
  catalog: Catalog,
  source: Model,
  target: Model,
  link: Field | undefined,
): Pick<Conversion, "target" | "link" | "values" | "children"> {
  const values = withRequired(target, matchValues(catalog, source, target, link && [link]), link);
  return { target, link, values, children: matchChildren(catalog, source, target) };
}

interface Tie {
  /** Holds until something has been made. An action checks it under the record's lock, so it runs once. */
  isUnmade: string;
  values?: Values;
  after?: StepBlueprint;
  added?: Patch;
}

function tieOf(catalog: Catalog, source: Model, { target, link }: Conversion): Tie {
  if (link && !target.fields.includes(link)) {
    return { isUnmade: `${link.key} = null`, after: { set: { [link.key]: "$created" } } };
  }
  const key = link?.key ?? suggestKey(source.key, takenFieldKeys(catalog, target), "source");
  // Fieldhouse adds no constraint to an adopted table.
  const added = link
    ? undefined
    : {
        ...{ key, type: "reference", label: source.label, to: source.key, readOnly: true },
        unique: !target.table || undefined,
        reverse: suggestKey(target.key, takenFieldKeys(catalog, source), "made"),
      };
  const { unique, reverse = `@${target.key}[${key} = $record]` } = added ?? {
    ...link?.settings,
    unique: link?.unique,
  };
  const isSingle = unique && !reverse.startsWith("@");
  return {
    isUnmade: isSingle ? `${reverse} = null` : `not any(${reverse})`,
    values: { [key]: "$record" },
    added,
  };
}

/** An approved record is usually locked, and must still take the link to what is made from it. */
function exceptingLink(catalog: Catalog, source: Model, link: Field): Patch[] {
  return catalog.lineage(source).flatMap((model) => {
    const except = exportLock(catalog, model)?.except ?? [];
    return model.lock && !except.includes(link.key)
      ? { key: model.key, lock: { except: [...except, link.key] } }
      : [];
  });
}

/** The one change that adds a conversion: its action, the link between the two records, and who runs it. */
export function conversionChange(catalog: Catalog, source: Model, conversion: Conversion): Patch {
  const { target, link, label, values, children, state, runners } = conversion;
  const tie = tieOf(catalog, source, conversion);
  const create = {
    create: target.key,
    values: { ...values, ...tie.values },
    ...(Object.keys(children).length > 0 && { children }),
  };
  const action: ActionBlueprint = {
    key: suggestKey(`make ${target.key}`, takenActionKeys(catalog, source), "convert"),
    label,
    when: [...(state ? [`${state.field.key} = ${quoteText(state.option)}`] : []), tie.isUnmade].join(" and "),
    steps: [create, ...(tie.after ? [tie.after] : [])],
  };
  const locks = link && tie.after ? exceptingLink(catalog, source, link) : [];
  return {
    format: BLUEPRINT_FORMAT,
    models: [
      { key: source.key, actions: [action], ...locks.find(({ key }) => key === source.key) },
      ...locks.filter(({ key }) => key !== source.key),
      ...(tie.added ? [{ key: target.key, fields: [tie.added] }] : []),
    ],
    roles: runnersPatch(catalog, source, [{ action: action.key, roles: runners }]),
  };
}
