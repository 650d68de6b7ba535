import { type Actor, isAdministrator } from "../../access/actor";
import { type Sql, sql } from "../../db/sql";
import { type Expression, literal, partsOf } from "../../formula/expression";
import type { WriteContext } from "../../records/context";
import { USER_VARIABLE } from "../steps/checker";
import { FrameSelect, type Setting } from "./frames";

function isOldField(part: Expression): part is Extract<Expression, { node: "field" }> {
  return part.node === "field" && part.of.node === "root";
}

/**
 * A SELECT from frames with the rights of a message's reader, for the expressions of a template. The runs' values of `$old`
 * were read with full rights. So one of the record's own is used only where it shows, and any other is read again.
 */
export async function selectForReader(
  setting: Setting & { context: WriteContext },
  { userId, roles }: Actor,
  frames: Sql,
  expressions: Expression[],
): Promise<{ query: FrameSelect; isReadable: Sql }> {
  const { context, checked, shared } = setting;
  const actor = { userId, roles };
  const used = new Set(expressions.flatMap((expression) => partsOf(expression)).map(({ part }) => part));
  const olds = isAdministrator(actor) ? [] : checked.oldParts.filter((part) => used.has(part));
  const readAgain: Expression[] = olds.filter((part) => !isOldField(part));
  const oldAsOf =
    readAgain.length > 0
      ? new Date(Date.parse(await context.operation.timestamp(context.db)) - 1).toISOString()
      : undefined;
  // A variable is named by its place in this list.
  const oldParts = checked.oldParts.map((part) =>
    readAgain.includes(part) ? literal(null, part.type) : part,
  );
  const query = new FrameSelect(
    {
      deleted: setting.deleted,
      context: { ...context, actor, seesAll: false, oldAsOf },
      checked: { ...checked, oldParts },
      shared: new Map([...shared, [USER_VARIABLE, context.userId]]),
    },
    frames,
  );
  const { select, bindings } = query;
  for (const part of olds.filter(isOldField)) {
    const shows = select.shows(part.field, bindings.subject);
    if (shows) query.replaced.set(part, sql`(CASE WHEN ${shows} THEN ${select.value(part, bindings)} END)`);
  }
  const { guard, alias } = bindings.subject;
  return { query, isReadable: guard ?? sql`${alias}.id IS NOT NULL` };
}
