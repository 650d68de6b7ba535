import { visibleRelations } from "../../access/names";
import { type Rights, rightsOf } from "../../access/rights";
import { fieldOf, partsOf } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { localeFor } from "../../i18n/locale";
import type { Model } from "../../models/definitions";
import { ownedRelations } from "../../models/ownership";
import { canBeLocked, exceptionFor, excepts } from "../../models/record-locks";
import type { Context } from "../../query/context";
import { settings } from "../../settings";
import type { RecordData } from "../record";
import { type Hold, Holds, leavesFree } from "./holds";
import { readableHolders, wordHold } from "./wording";

/** Tells a reader which records are locked, so that a screen offers nothing that would be refused. */

/** Whether a refused write would tell the reader anyway. */
function mayWrite(rights: Rights, { model, access }: RecordData): boolean {
  const parts = ownedRelations(rights.catalog, rights.catalog.model(model));
  return (
    !access || access.update || access.delete || parts.some(({ target }) => rights.may("create", target))
  );
}

/** Whether the reader could work the lock's condition out from what they see. */
function seesCondition(rights: Rights, { declaredBy }: Hold): boolean {
  const { catalog } = rights;
  return partsOf(Formulas.of(catalog).lock(declaredBy), { deep: true }).every(({ part, inSet }) => {
    const field = fieldOf(part);
    if (!field) return true;
    const owner = catalog.ownerOf(field);
    const isOwn = !inSet && "of" in part && part.of.node === "root" && declaredBy.fields.includes(field);
    if (isOwn) return rights.showing(declaredBy, field) === true;
    return rights.rows("read", owner) === true && rights.showing(owner, field) === true;
  });
}

function exceptedKeys(rights: Rights, { model: key, access }: RecordData, holds: Hold[]): string[] {
  const model = rights.catalog.model(key);
  const fields = model.fields.filter(
    (field) =>
      holds.every((hold) => leavesFree(hold, field)) &&
      rights.showing(model, field) !== false &&
      !access?.hidden.includes(field.key),
  );
  const relations = visibleRelations(rights, model).filter(
    (relation) =>
      relation.isReverse && holds.every(({ lock, isOwn }) => isOwn && excepts(lock, exceptionFor(relation))),
  );
  return [...fields, ...relations].map((free) => free.key);
}

/** Adds `locked` to those of a model's records that are. The past and the trash have none. */
export async function withLocks(
  context: Context,
  model: Model,
  records: RecordData[],
): Promise<RecordData[]> {
  const { catalog, asOf, withTrash } = context;
  if (asOf || withTrash || !canBeLocked(catalog, model)) return records;
  const found = new Holds(context);
  await found.load(
    model,
    records.map(({ id }) => id),
  );
  const holds = records.map(({ id }) => found.on(model, id));
  const rights = rightsOf(context);
  const linkTo = await readableHolders(
    context,
    rights.areFull ? [] : holds.flat().filter(({ isOwn }) => !isOwn),
  );
  const locale = localeFor(context.actor.readsTextsIn ?? [], settings().language, "UTC");
  return records.map((record, index) => {
    const own = holds[index] ?? [];
    const [first] = own;
    if (!first) return record;
    const isReadable = first.isOwn || rights.areFull || linkTo(first) !== undefined;
    if (!mayWrite(rights, record) && !(isReadable && seesCondition(rights, first))) return record;
    const locked = {
      message: wordHold(first, isReadable, locale),
      except: exceptedKeys(rights, record, own),
    };
    return { ...record, locked };
  });
}
