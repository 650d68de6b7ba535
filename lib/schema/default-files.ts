import { fileIds, fileProblem } from "../fields/file";
import { kindOf } from "../fields/traits";
import { lockFiles, keepAsDefault } from "../files/registry";
import { named } from "../i18n/text";
import type { Catalog } from "../models/catalog";
import { asIn } from "../models/definitions";
import type { Problem } from "../problems";
import type { Context } from "../query/context";
import { attachableAmong } from "../records/read/file-access";
import { pathOf } from "./blueprint";

/** A file that becomes a default is kept for good, since old records, old versions and an undo may all need it. */
export async function keepDefaultFiles(before: Context, after: Catalog): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const model of after.models) {
    for (const field of model.fields.filter(({ type }) => kindOf(type) === "file")) {
      const ids = fileIds(asIn(model, field).default);
      const files = await lockFiles(before.db, ids);
      const attachable = await attachableAmong(before, [...files.values()]);
      for (const id of ids.filter((one) => !files.get(one)?.defaultOf.includes(field.id))) {
        const found = attachable.has(id) ? files.get(id) : undefined;
        const problem = found
          ? fileProblem(found, field.settings)
          : { code: "no_such_file" as const, params: {} };
        if (!problem) await keepAsDefault(before.db, id, field);
        else {
          const params = { field: named(field), ...problem.params };
          problems.push({ path: pathOf(model, field, "default"), code: problem.code, params });
        }
      }
    }
  }
  return problems;
}
