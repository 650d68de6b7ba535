import { parseValue } from "../fields";
import { InvalidValue } from "../fields/field-type";
import { named } from "../i18n/text";
import { isPlainObject } from "../json";
import { type Field, fieldByKey, isWritable, type Model } from "../models/definitions";
import { unknownName } from "../models/nearest";
import {
  type MessageParams,
  type Problem,
  type ProblemCode,
  quotable,
  Refusal,
  type RefusalStatus,
} from "../problems";
import type { Catalog } from "../models/catalog";
import type { Patch } from "../store/store";
import type { Values } from "./record";

/** A record on its way to being saved: what would change, and what is wrong with it so far. */
export class PendingRecord implements Patch {
  readonly values = new Map<Field, unknown>();
  readonly problems: Problem[] = [];
  private readonly refused = new Set<Field>();

  constructor(
    readonly catalog: Catalog,
    readonly model: Model,
    readonly id: string | null,
  ) {}

  /** Takes what a caller sent. A form's state may hold read-only values, which are then passed over. */
  accept(values: Values, { readOnly }: { readOnly: "refuse" | "ignore" }): this {
    for (const [key, input] of Object.entries(values)) {
      const field = fieldByKey(this.model, key);
      if (!field) {
        const params = unknownName(
          key,
          this.model.fields.map((known) => known.key),
        );
        this.problems.push({ path: quotable(key), code: "unknown_field", params });
      } else if (isWritable(field)) this.set(field, input);
      else if (readOnly === "refuse") this.refuse(field, "read_only");
    }
    return this;
  }

  set(field: Field, input: unknown): void {
    const target = this.catalog.findModel(field.settings.to);
    if (target && isPlainObject(input) && input.model !== undefined && input.model !== target.key) {
      return this.refuse(field, "wrong_target", { model: named(target) });
    }
    try {
      this.values.set(field, parseValue(field, input, this.catalog.timeZone));
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      this.refuse(field, error.code, error.params);
    }
  }

  /** Each field reports its first problem alone, since any others would only follow from it. */
  refuse(field: Field, code: ProblemCode, params?: MessageParams): void {
    if (this.refused.has(field)) return;
    this.refused.add(field);
    this.problems.push({ path: field.key, code, params: { field: named(field), ...params } });
  }

  isRefused(field: Field): boolean {
    return this.refused.has(field);
  }
}

export function refuseProblems(status: RefusalStatus, batch: PendingRecord[]): void {
  const problems = batch.flatMap((record, index) =>
    batch.length > 1 ? record.problems.map((problem) => ({ ...problem, index })) : record.problems,
  );
  if (problems.length > 0) throw new Refusal(status, problems);
}
