import type { Field, Model, SavedFormula, SortKey } from "../../models/definitions";
import { fieldLists, type Grant } from "../../models/roles";
import type { SavedSelection } from "../../models/views";

export interface Replacement {
  from: Field;
  to: Field;
  /** The keys of the models that had `from`. Its reverse relation goes on meaning only their records. */
  owners?: string[];
}

/** Makes definitions name other fields than they do. It changes what it is given. */
export class FieldReplacer {
  private readonly byId: Map<unknown, Replacement>;

  constructor(replacements: Replacement[]) {
    this.byId = new Map(replacements.map((replacement) => [replacement.from.id, replacement]));
  }

  /** Passes what is no field's id, such as the name of a system field. */
  readonly id = <Id>(id: Id): Id | number => this.byId.get(id)?.to.id ?? id;

  model(model: Model): void {
    const { list, form, rules = [], views = [] } = model;
    this.formulas(model.formulas);
    this.keys(model.overrides);
    for (const { settings, formulas, writes } of model.fields) {
      this.properties(settings, ["from", "steps"]);
      this.formulas(formulas);
      this.formulas(writes);
      this.keys(writes);
    }
    for (const rule of rules) {
      this.properties(rule, ["fields", "start", "end"]);
      if (rule.formula) rule.formula = this.formula(rule.formula);
    }
    for (const view of views) this.selection(view);
    this.properties(list, ["columns", "search", "filters"]);
    this.sort(list?.sort);
    for (const part of [...(form?.sections ?? []), ...(form?.inlines ?? [])]) {
      this.properties(part, ["fields"]);
    }
  }

  grant(grant: Grant): void {
    this.properties(grant, [...fieldLists]);
    if (grant.where) grant.where = this.formula(grant.where);
  }

  selection(selection: SavedSelection): void {
    if (selection.filter) selection.filter = this.formula(selection.filter);
    this.sort(selection.sort);
    this.properties(selection, ["columns"]);
    this.properties(selection.chart, ["by"]);
    this.properties(selection.chart?.total, ["field"]);
  }

  /** For a map by field id. */
  keys(map: Record<number, unknown> = {}): void {
    for (const id of Object.keys(map)
      .map(Number)
      .filter((key) => this.byId.has(key))) {
      map[this.id(id)] = map[id];
      delete map[id];
    }
  }

  private properties<Item extends object>(item: Item | undefined, names: (keyof Item)[]): void {
    for (const name of names) {
      const value: unknown = item?.[name];
      if (!item || value === undefined) continue;
      Reflect.set(item, name, Array.isArray(value) ? [...new Set(value.map(this.id))] : this.id(value));
    }
  }

  private sort(keys: SortKey[] = []): void {
    for (const key of keys) key.by = this.id(key.by);
  }

  private formulas(formulas: Partial<Record<string | number, SavedFormula>> = {}): void {
    for (const [role, formula] of Object.entries(formulas)) formulas[role] = formula && this.formula(formula);
  }

  private formula(formula: SavedFormula): SavedFormula {
    return formula.flatMap((part): SavedFormula => {
      if (typeof part === "string" || "model" in part) return [part];
      const { from, to, owners } = this.byId.get("field" in part ? part.field : part.reverse) ?? {};
      if (!from || !to) return [part];
      if ("reverse" in part) {
        return owners ? [{ reverse: to.id }, `[_model in ${JSON.stringify(owners)}]`] : [part];
      }
      if (!("option" in part)) return [{ field: to.id }];
      const key = from.settings.options?.find(({ slot }) => slot === part.option)?.key;
      const option = to.settings.options?.find((candidate) => candidate.key === key);
      return [option ? { field: to.id, option: option.slot } : part];
    });
  }
}
