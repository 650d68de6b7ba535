import { visibleNames } from "../access/names";
import type { Rights } from "../access/rights";
import { checkFilter } from "../formula/check";
import { FormulaError } from "../formula/error";
import { Formulas } from "../formula/formulas";
import { writeFormula } from "../formula/saved";
import { sameJson } from "../json";
import type { Model, SavedFormula } from "../models/definitions";
import type { SavedSelection } from "../models/views";
import type { Problem } from "../problems";
import { keptLayout } from "../schema/merge/selection";
import { canReach, checkChart, type FieldsAfter, fieldsAfter } from "../schema/merge/view-chart";
import { usableLayout } from "../schema/merge/view-layout";

function canFilter(rights: Rights, model: Model, filter: SavedFormula): boolean {
  try {
    checkFilter(visibleNames(rights), model, writeFormula(filter, rights.catalog));
    return true;
  } catch (error) {
    if (error instanceof FormulaError) return false;
    throw error;
  }
}

export function visibleAfter(rights: Rights): FieldsAfter {
  return fieldsAfter(Formulas.of(rights.catalog), (model) => rights.visibleFields(model));
}

/** A selection without the parts that need something hidden, removed, or no longer of its type. */
export function usableParts(rights: Rights, model: Model, saved: SavedSelection): SavedSelection {
  const { filter, search, layout, chart } = saved;
  const fields = rights.visibleFields(model);
  const canChart =
    chart &&
    canReach(chart, fields, visibleAfter(rights)) &&
    checkChart(Formulas.of(rights.catalog), chart).length === 0;
  return {
    filter: filter && canFilter(rights, model, filter) ? filter : undefined,
    search,
    ...keptLayout(saved, fields),
    layout: layout && usableLayout(Formulas.of(rights.catalog), model, layout, fields),
    chart: canChart ? chart : undefined,
  };
}

/** It names no field, since the reader may never have been allowed to know of it. */
export function layoutProblems(saved: SavedSelection, usable: SavedSelection): Problem[] {
  return sameJson(saved.layout, usable.layout) ? [] : [{ path: "layout", code: "layout_field_gone" }];
}
