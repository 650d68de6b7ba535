import { decisiveFields } from "../../access/conditions";
import { END_OF_DAY } from "../../formula/functions/days";
import type { DefinedFormula } from "../../formula/defined";
import { partsOf } from "../../formula/expression";
import { unlessBroken } from "../../formula/formulas";
import { keysOf } from "../../formula/saved/keys";
import { keyUsesOf, saveFormula, spliced, writeFormula } from "../../formula/saved";
import { quoteText, type Span } from "../../formula/syntax";
import { sameJson } from "../../json";
import type { Catalog } from "../../models/catalog";
import type { SavedFormula, SavedName } from "../../models/definitions";

/** Brings formulas from format 1 of the definitions to format 2. Each step needs a catalog made after the one before. */

type Step = (formula: DefinedFormula, catalog: Catalog, formerKeys: FormerKeys) => SavedFormula;

/** The keys that models and options have had in earlier versions of the definitions. */
export class FormerKeys {
  private readonly seen = new Set<string>();

  note(catalog: Catalog): void {
    const owners = [...catalog.models, ...catalog.allFields.map(({ field }) => field)];
    for (const { name, text } of owners.flatMap((owner) => keysOf(catalog, owner))) {
      this.seen.add(JSON.stringify([name, text]));
    }
  }

  has(name: SavedName, text: string): boolean {
    return this.seen.has(JSON.stringify([name, text]));
  }
}

function edited(saved: SavedFormula, catalog: Catalog, edits: (Span & { by: string })[]): SavedFormula {
  return edits.length > 0 ? [spliced(writeFormula(saved, catalog), edits).join("")] : saved;
}

/** The option in `contains(tags, "red")` was stored twice. */
const dropRepeats: Step = ({ saved }) =>
  saved.filter((part, index) => typeof part === "string" || !sameJson(part, saved[index - 1]));

/** Some keys were stored as plain text, and so have missed a rename. */
const followPastRenames: Step = ({ saved, check }, catalog, formerKeys) => {
  const edits = keyUsesOf(check(), catalog).unknown.flatMap(({ start, end, text, keys }) => {
    const renamed = keys.find(({ name }) => formerKeys.has(name, text));
    return renamed ? { start, end, by: quoteText(renamed.text) } : [];
  });
  return edited(saved, catalog, edits);
};

const wrapped = ({ start, end }: Span, name: string): (Span & { by: string })[] => [
  { start, end: start, by: `${name}(` },
  { start: end, end, by: ")" },
];

/** A date beside a datetime was its midnight. In a view it was meant as the whole day, which it now is. */
const keepMidnights: Step = ({ role, saved, check }, catalog) => {
  if (role === "view") return saved;
  const edits = partsOf(check().expression).flatMap(({ part }) => {
    if (part.node === "apply" && part.fn === END_OF_DAY) {
      const span = part.args[0]?.span;
      return span && part.args[0]?.node !== "literal" ? wrapped(span, "datetime") : [];
    }
    const { span } = part;
    if (part.node !== "literal" || part.type.kind !== "datetime" || !span) return [];
    const day = /[\d-]+/.exec(writeFormula(saved, catalog).slice(span.start));
    return { ...span, by: quoteText(`${day?.[0]}T00:00`) };
  });
  return edited(saved, catalog, edits);
};

/** `&` and `join` gave keys, and datetimes in UTC. They still do for whatever decides by them. */
const keepPlainText: Step = ({ role, field, saved, check }, catalog) => {
  const { expression, expected } = check();
  const decides = role === "formula" && field ? decisiveFields(catalog).has(field) : false;
  const tests =
    decides || expected?.source?.settings.options
      ? [expression]
      : partsOf(expression).flatMap(({ part }) => (part.type.kind === "boolean" ? part : []));
  const values = tests
    .flatMap((test) => partsOf(test))
    .flatMap(({ part }) => (part.node === "apply" && part.fn.keys === "labels" ? part.args : []));
  return edited(
    saved,
    catalog,
    [...new Set(values)].flatMap(({ span }) => (span ? wrapped(span, "text") : [])),
  );
};

const saveAnew: Step = ({ saved, check }, catalog) =>
  saveFormula(writeFormula(saved, catalog), check(), catalog);

/** `read` gives the formulas, and a catalog of the definitions as they now are. One that no step can read stays as it is. */
export function upgradeFormulas(read: () => [Catalog, DefinedFormula[]], formerKeys: FormerKeys): void {
  for (const step of [dropRepeats, followPastRenames, keepMidnights, keepPlainText, saveAnew]) {
    const [catalog, formulas] = read();
    const results = formulas.map((formula) => unlessBroken(() => step(formula, catalog, formerKeys)));
    formulas.forEach((formula, index) => formula.replace(results[index] ?? formula.saved));
  }
}
