import type { Permit } from "../../access/permit";
import { named } from "../../i18n/text";
import { asIn, type Field, isWritable, type Model } from "../../models/definitions";
import { type Problem, quotable, Refusal, refusal, refuseIfAny } from "../../problems";
import { recordLinksById } from "../../query/sample";
import type { Changeset } from "../write/stage/changeset";
import type { StagedInput } from "../write/stage/staging";
import type { WriteContext } from "../context";
import { editableOwners, storedLinks } from "../write/stage/links";
import type { Values } from "../record";
import { differsIn, type Stored } from "../read/stored";
import type { OldVersion } from "./old-versions";
import { laterMoments, relinkedAt, revertibleLinks, revertLinks } from "./revert-links";

/** The state of a revert or an undo while it is turned into an ordinary save. */
export interface Reversal {
  context: WriteContext;
  changeset: Changeset;
  /** The moment to go back to. */
  to: string;
  /** The latest timestamp that the actor has seen. Later changes are not overwritten. */
  seenAt?: string;
  /** An undo takes back only what changed between those two moments. */
  isUndo: boolean;
}

/** One record at each of those moments, and today. */
export interface States {
  then: OldVersion;
  seen?: Stored;
  now: Stored;
  /** Today's. */
  permit?: Permit;
  /** The start of its problems' paths. */
  path: string;
}

export async function changedSince(context: WriteContext, model: Model, id: string): Promise<Refusal> {
  const link = (await recordLinksById({ ...context, withTrash: true }, model, [id])).get(id);
  const title = link ? quotable(link.title) : named(model);
  return new Refusal(409, [{ path: "", code: "changed_since", params: { title } }]);
}

function maySet({ then, permit }: States, model: Model, field: Field): boolean {
  return (then.permit?.shows(field) ?? true) && (permit?.as(model).maySet("update", field) ?? true);
}

/** The edit that gives a record its old values, subtype and draft state. Read-only fields stay as they are. */
export async function valuesBack(
  { context, isUndo }: Reversal,
  states: States,
): Promise<StagedInput & { model: string }> {
  const { then, seen, now, permit, path } = states;
  const isConcerned = (differs: (other: Stored) => boolean): boolean =>
    differs(now) && (!isUndo || !seen || differs(seen));
  const changesModel = isConcerned((other) => other.model !== then.model);
  const changesDraft = isConcerned((other) => other.draft !== then.draft);
  const model = changesModel ? then.model : now.model;
  if (!model) throw refusal(422, "old_subtype_removed", {}, "version");
  if (seen && ((changesModel && seen.model !== now.model) || (changesDraft && seen.draft !== now.draft))) {
    throw await changedSince(context, model, now.id);
  }

  const fields = model.fields.filter(
    (field) => then.values.has(field) && then.permit?.shows(field) !== false,
  );
  const changed = fields.filter((field) => isConcerned((other) => differsIn(field, then, other)));
  if (permit && !permit.may("update") && changed.some((field) => permit.shows(field))) {
    throw refusal(403, "not_allowed_here", { action: "update", model: named(model) });
  }
  const returns = (field: Field): boolean => isWritable(asIn(model, field)) && maySet(states, model, field);
  // Writing such a value as empty would look as if it had been restored.
  const lost = (isUndo ? changed : fields).filter(
    (field) => returns(field) && then.unconverted.includes(field),
  );
  refuseIfAny(
    422,
    lost.map((field): Problem => ({
      path: path + field.key,
      code: "old_value_does_not_fit",
      params: { field: named(field) },
    })),
  );
  // The save that is undone may have written to a read-only field through a computed one.
  const copied = changed.flatMap((field): [Field, unknown][] =>
    isUndo && !isWritable(asIn(model, field)) ? [[field, then.values.get(field)]] : [],
  );
  return {
    id: now.id,
    version: seen?.version,
    model: model.key,
    draft: changesDraft ? then.draft && model.drafts === true : undefined,
    values: Object.fromEntries(changed.filter(returns).map((field) => [field.key, then.values.get(field)])),
    texts: then.texts,
    copy: copied.length > 0 ? { id: now.id, values: copied, isRestored: true } : undefined,
  };
}

/**
 * The edits that restore a record's old links. On the reverse side, only links changed by its own saves are restored.
 */
async function linksBack(reversal: Reversal, states: States, model: Model): Promise<Values> {
  const { context, changeset, to, seenAt, isUndo } = reversal;
  const { then, permit } = states;
  const edits: Values = {};
  for (const relation of revertibleLinks(context, model)) {
    const { key, field, link, isReverse } = relation;
    const mayEdit = isReverse
      ? isWritable(field) && (permit?.knows(relation) ?? true)
      : isWritable(asIn(model, field)) && maySet(states, model, field);
    if (!mayEdit) continue;
    const moments = isUndo && seenAt ? [seenAt] : isReverse && (await laterMoments(context, model, then));
    const relinked = moments ? await relinkedAt(context, link, then.id, moments) : undefined;
    const among =
      relinked && (isReverse ? await editableOwners(context, relation, relinked) : new Set(relinked));
    const { add, remove } = await revertLinks(changeset, context, relation, then.id, to, among);
    if (add.length + remove.length === 0) continue;
    if (seenAt) {
      const links = await storedLinks({ ...context, asOf: seenAt }, link, then.id, [...add, ...remove]);
      const seen = new Set(links.map(({ target }) => target));
      if (add.some((id) => seen.has(id)) || remove.some((id) => !seen.has(id))) {
        throw await changedSince(context, model, then.id);
      }
    }
    edits[key] = { add, remove };
  }
  return edits;
}

/** The edit that takes a stored record back, links and all. */
export async function changeBack(reversal: Reversal, states: States): Promise<StagedInput> {
  const change = await valuesBack(reversal, states);
  const links = await linksBack(reversal, states, reversal.context.catalog.model(change.model));
  const isSameModel = change.model === states.now.model?.key;
  return { ...change, model: isSameModel ? undefined : change.model, values: { ...change.values, ...links } };
}
