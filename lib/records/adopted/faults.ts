import { named } from "../../i18n/text";
import { type Field, isWritable, type Model } from "../../models/definitions";
import { isAdopted } from "../../models/tables";
import { type Problem, type ProblemCode, quotable, Refusal } from "../../problems";
import type { Fault } from "../../store/tables/faults";
import { checkDeferred } from "../../store/tables/writes";
import type { WriteContext } from "../context";
import type { PendingRecord } from "../write/pending";
import { fieldLabels } from "../checks/rules";

/** Turns errors from an adopted table's constraints and triggers into problems on the fields concerned. */

const CODES: Record<Fault["cause"], [atField: ProblemCode, atRecord: ProblemCode]> = {
  empty: ["required", "table_says"],
  duplicate: ["duplicate", "table_says"],
  foreignKey: ["table_foreign_key", "table_says"],
  check: ["table_check", "table_check"],
  value: ["table_value", "table_says"],
  rights: ["table_says", "table_says"],
  policy: ["row_protected", "row_protected"],
  emptyTarget: ["target_value_empty", "target_value_empty"],
  raised: ["rule_broken", "rule_broken"],
  ignored: ["table_ignored", "table_ignored"],
  ambiguous: ["key_not_unique", "key_not_unique"],
  keyChanged: ["key_is_fixed", "key_is_fixed"],
  disagree: ["columns_disagree", "columns_disagree"],
};

const isForbidden = ({ cause }: Fault): boolean => cause === "rights" || cause === "policy";

/** A composite foreign key is reported instead of its parts when it is the key that failed or was left out. */
function fieldsAt({ fields }: Model, { cause, columns }: Fault, record?: PendingRecord): Field[] {
  const holders = fields.filter((field) => field.columns?.some((name) => columns.includes(name)));
  const isWide = (field: Field): boolean => (field.columns?.length ?? 0) > 1;
  const exact = holders.filter(
    (field) => isWide(field) && field.columns?.every((name) => columns.includes(name)),
  );
  const single = holders.filter((field) => !isWide(field));
  const isShown = ({ formulas }: Field): boolean => !formulas.visibleWhen;
  if (exact.length > 0) return exact;
  const wide = holders.filter(
    (field) => isWide(field) && !single.some((part) => isShown(part) || record?.values.has(part)),
  );
  return (wide.length > 0 ? wide.slice(0, 1) : single).filter(
    (field) => cause !== "empty" || isWritable(field),
  );
}

export function refusedWrite(model: Model, fault: Fault, record?: PendingRecord): Refusal {
  const fields = fieldsAt(model, fault, record);
  const [atField, atRecord] = CODES[fault.cause];
  const code = fault.cause === "duplicate" && fields.length > 1 ? "duplicate_together" : atField;
  const params = {
    message: fault.message ?? "",
    constraint: quotable(fault.constraint ?? ""),
    fields: fieldLabels(model, fields),
  };
  const { path = "", index } = record?.place ?? {};
  const problems: Problem[] =
    fields.length > 0 && !record?.reportsTo
      ? fields.map((field) => ({
          path: path + field.key,
          code,
          params: { ...params, field: named(field) },
          index,
        }))
      : [{ path: record?.linkPath ?? path.replace(/\.$/, ""), code: atRecord, params, index }];
  return new Refusal(isForbidden(fault) ? 403 : 422, problems);
}

export function refusedDelete(fault: Fault): Refusal {
  const code = fault.cause === "foreignKey" ? "delete_forbidden" : CODES[fault.cause][1];
  const params = {
    table: fault.table ?? "",
    message: fault.message ?? "",
    constraint: fault.constraint ?? "",
  };
  return new Refusal(isForbidden(fault) ? 403 : 409, [{ path: "", code, params }]);
}

export async function refuseDeferredFaults(
  { db, changes }: WriteContext,
  staged: PendingRecord[],
): Promise<void> {
  const models = [...new Set(changes.map(({ model }) => model))].filter(isAdopted);
  const failed = models.length > 0 ? await checkDeferred(db, models) : undefined;
  if (!failed) return;
  const suspects = staged.filter(({ model }) => model === failed.model);
  if (staged.length === 0) throw refusedDelete(failed.fault);
  // The constraint does not say which row broke it.
  if (suspects.length === 1) throw refusedWrite(failed.model, failed.fault, suspects[0]);
  throw refusedWrite(failed.model, { ...failed.fault, columns: [] });
}
