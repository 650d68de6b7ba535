import { fitsCurrency } from "../../fields/written/numbers";
import { type Problem, quotable, Refusal } from "../../problems";
import { previewRecord } from "../../records/forms/form-state";
import { type Preview, type RecordInput, valueOf } from "../../records/record";
import { cellProblem, type ReadRow } from "../import/rows";
import type { PastePlan } from "./plan";
import type { PasteRequest } from "./request";

type Form = NonNullable<PasteRequest["form"]>;

/** An empty cell in a new row leaves a required field to its default, as in an import. */
export function dropEmptyRequired({ rows }: PastePlan, read: ReadRow[], form: Form): void {
  for (const [index, { values }] of read.entries()) {
    if (form.rows[rows[index]?.place ?? 0]?.id !== undefined) continue;
    for (const [column, value] of values) if (value === null && column.field?.required) values.delete(column);
  }
}

function problemsIn({ columns }: PastePlan, row: ReadRow, preview: Preview): Problem[] {
  return columns.flatMap((column) => {
    const { key = "", field, skipped, name } = column;
    if (skipped || !field || row.problems.some((problem) => problem.column === name)) return [];
    const [state, amount] = [valueOf(preview.fields, key), row.amounts?.get(column)];
    const currency = valueOf(preview.currencies ?? {}, key);
    if (amount && currency && !fitsCurrency(amount.currency, currency)) {
      return cellProblem(row.number, column, "not_own_currency", { text: quotable(amount.text) });
    }
    if (state?.fits === false) return cellProblem(row.number, column, "paste_not_offered");
    const isRequired = state ? state.visible && state.required : field.required;
    // What a bad cell would have filled in is not another problem.
    const isMissing = isRequired && valueOf(preview.values, key) === null && row.problems.length === 0;
    return isMissing ? cellProblem(row.number, column, "required") : [];
  });
}

/** What the form would make of the rows, beside its unsaved values. Its own save checks the rules. */
export async function tryInForm(plan: PastePlan, read: ReadRow[], form: Form): Promise<Problem[]> {
  const children = { create: [] as RecordInput[], update: [] as RecordInput[] };
  const placed = read.map((row, index) => {
    const { id, values } = form.rows[plan.rows[index]?.place ?? 0] ?? {};
    const isGood = ([{ name }]: [{ name: string }, unknown]): boolean =>
      !row.problems.some(({ column }) => column === name);
    const pasted = [...row.values].filter(isGood).map(([{ key }, value]) => [key, value]);
    const verb = id === undefined ? "create" : "update";
    const at = children[verb].push({ id, values: { ...values, ...Object.fromEntries(pasted) } }) - 1;
    return { row, verb, at, prefix: `${form.relation}.${verb}.${at}.` } as const;
  });
  try {
    const input = { id: form.id, values: form.values, children: { [form.relation]: children } };
    const answer = await previewRecord(plan.context.actor, form.model, input);
    return placed.flatMap(({ row, verb, at }) => {
      const preview = valueOf(answer.children ?? {}, form.relation)?.[verb][at];
      return preview ? problemsIn(plan, row, preview) : [];
    });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return error.problems.map((problem) => {
      const own = placed.find(({ prefix }) => `${problem.path}.`.startsWith(prefix));
      const column = plan.columns.find(({ key }) => own && problem.path === own.prefix + key);
      return { ...problem, row: own?.row.number, column: column?.name };
    });
  }
}
