import type { Rights } from "../access/rights";
import { visibleRelations } from "../access/names";
import { TEXT } from "../formula/functions/conversions";
import { apply, type Expression, literal, root } from "../formula/expression";
import { Formulas } from "../formula/formulas";
import type { Locale } from "../i18n/locale";
import { labelOf } from "../i18n/text";
import { asIn, type Field, fieldByKey, type Model } from "../models/definitions";
import type { RecordLink } from "../problems";
import { viewModel } from "../records/describe/model-view";
import type { CheckedBlock, CheckedContent, Printed } from "./checked";

/** More columns than this get the page's long side. */
const PORTRAIT_COLUMNS = 8;

const FOOTER_TITLE = 100;

const fieldsByKeys = (model: Model, keys: string[]): Field[] =>
  keys.flatMap((key) => fieldByKey(model, key) ?? []);

/** The document that every model has: the sections of its form, and then its inline rows. */
export function defaultContent(
  rights: Rights,
  model: Model,
  records: RecordLink[],
  locale: Locale,
): CheckedContent {
  const formulas = Formulas.of(rights.catalog);
  const view = viewModel(rights, model, locale);
  const labelled = (owner: Model, field: Field): { label: string; value: Printed } => ({
    label: labelOf(asIn(owner, field), locale),
    value: {
      ...formulas.value(owner, field),
      visibleWhen: formulas.find(field, "visibleWhen"),
      isMarkdown: field.type === "markdown",
    },
  });

  const sections = view.sections.flatMap(({ label, fields }): CheckedBlock[] => {
    const all = fieldsByKeys(model, fields).map((field) => labelled(model, field));
    const files = all.filter(({ value }) => value.type.kind === "file");
    return [
      { label, values: all.filter((one) => !files.includes(one)) },
      ...files.map((file) => ({ label: file.label, picture: file.value })),
    ];
  });

  const relations = visibleRelations(rights, model);
  const tables = view.relations.flatMap(({ key, label, inline, totals }) => {
    const relation = relations.find((candidate) => candidate.key === key);
    if (!inline || !relation) return [];
    const columns = fieldsByKeys(relation.target, inline).map((field) => ({
      ...labelled(relation.target, field),
      total: totals?.includes(field.key),
    }));
    return { label, table: formulas.related(root("subject", model), relation), columns };
  });

  const fromTitle = (write: (title: string) => string): Expression => {
    const byId = JSON.stringify(Object.fromEntries(records.map(({ id, title }) => [id, write(title)])));
    return apply("($1::jsonb ->> $2::text)", [literal(byId, TEXT), root("subject", model)], TEXT);
  };
  const [kind, name] = [literal(view.label, TEXT), fromTitle((title) => title)];
  const excerpt = fromTitle((title) => [...title.replaceAll("\n", " ")].slice(0, FOOTER_TITLE).join(""));
  return {
    name: [kind, " ", name],
    landscape: tables.some(({ columns }) => columns.length > PORTRAIT_COLUMNS),
    blocks: [
      { text: [kind, "\n# ", name, "\n---"] },
      ...sections,
      ...tables,
      {
        footer: [
          {
            sideBySide: [
              [{ text: [kind, " · ", excerpt] }],
              [{ text: ["{{$page}} / {{$pages}}"], align: "end" }],
            ],
          },
        ],
      },
    ],
  };
}
