import type { Field, Model, SavedFormula, SortKey } from "../../models/definitions";
import type { StoredMerge } from "../../models/field-moves";
import { mapLayout } from "../../models/layouts";
import type { SavedSelection } from "../../models/views";

export interface Replacement {
  from: Field;
  to: Field;
  options: StoredMerge["options"];
  /** The keys of the models that had `from`. Its reverse relation goes on meaning only their records. */
  owners?: string[];
}

/** Replaces references to some fields with references to others, in place. */
export class FieldReplacer {
  private readonly byId: Map<unknown, Replacement>;

  constructor(
    replacements: Replacement[],
    /** The ids of the models whose definitions change. By default, all do. */
    private readonly models?: number[],
  ) {
    this.byId = new Map(replacements.map((replacement) => [replacement.from.id, replacement]));
  }

  /** Returns anything else unchanged, such as the name of a system field. */
  readonly id = <Id>(id: Id): Id | number => this.byId.get(id)?.to.id ?? id;

  appliesTo(modelId: number): boolean {
    return this.models?.includes(modelId) ?? true;
  }

  /** Covers its title, lock, fields and layouts. Each other kind of definition has its own `replaceFields`. */
  model(model: Model): void {
    const { list, form, lock } = model;
    this.formulas(model.formulas);
    this.keys(model.overrides);
    if (lock) lock.when = this.formula(lock.when);
    for (const name of lock?.except ?? []) {
      if ("field" in name) name.field = this.id(name.field);
      else name.reverse = this.id(name.reverse);
    }
    for (const { settings, formulas, writes } of model.fields) {
      this.ids(settings, ["from", "steps"]);
      this.formulas(formulas);
      this.formulas(writes);
      this.keys(writes);
    }
    this.ids(list, ["columns", "search", "filters"]);
    this.sort(list?.sort);
    this.ids(form, ["header"]);
    for (const part of [...(form?.sections ?? []), ...(form?.inlines ?? [])]) {
      this.ids(part, ["fields"]);
    }
  }

  selection(selection: SavedSelection): void {
    if (selection.filter) selection.filter = this.formula(selection.filter);
    this.sort(selection.sort);
    this.ids(selection, ["columns"]);
    if (selection.layout) selection.layout = mapLayout(selection.layout, (id) => this.id(id));
    for (const name of ["by", "split"] as const) {
      const path = selection.chart?.[name];
      // A path may have one field twice, as in `parent.parent`.
      if (selection.chart && path) {
        selection.chart[name] = Array.isArray(path) ? path.map(this.id) : this.id(path);
      }
    }
    this.ids(selection.chart?.total, ["field"]);
  }

  /** For a map by field id. */
  keys(map: Record<number, unknown> = {}): void {
    for (const id of Object.keys(map)
      .map(Number)
      .filter((key) => this.id(key) !== key)) {
      map[this.id(id)] = map[id];
      delete map[id];
    }
  }

  /** For properties that hold an id or a list of ids. */
  ids<Item extends object>(item: Item | undefined, names: (keyof Item)[]): void {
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

  formula(formula: SavedFormula): SavedFormula {
    return formula.flatMap((part): SavedFormula => {
      if (typeof part === "string" || "model" in part) return [part];
      const { to, options = {}, owners } = this.byId.get("field" in part ? part.field : part.reverse) ?? {};
      if (!to) return [part];
      if ("reverse" in part) {
        return owners ? [{ reverse: to.id }, `[_model in ${JSON.stringify(owners)}]`] : [part];
      }
      if (!("option" in part)) return [{ field: to.id }];
      const option = new Map(Object.entries(options)).get(String(part.option));
      return [option === undefined ? part : { field: to.id, option }];
    });
  }
}
