import { operator } from "@/lib/access/actor";
import { rightsOf } from "@/lib/access/rights";
import { fieldTypes } from "@/lib/fields";
import { canTotal, isComputed, isSingleChoice, kindOf } from "@/lib/fields/traits";
import type { Locale } from "@/lib/i18n/locale";
import type { Catalog } from "@/lib/models/catalog";
import { defaultTitleField, type Model } from "@/lib/models/definitions";
import type { BlockBlueprint } from "@/lib/models/documents";
import type { FieldView } from "@/lib/records/describe/field-view";
import { type ModelView, viewModel } from "@/lib/records/describe/model-view";
import type { RelationView } from "@/lib/records/describe/relation-view";
import { vocabularyOf } from "@/lib/records/describe/vocabulary";

/** A first draft of a document, guessed from the model: a letterhead, who it is for, its rows and its totals. */

const MOST = { addressLines: 5, details: 6, columns: 7 };

export const PAGE_NUMBER = "{{$page}} / {{$pages}}";

const isKind = (kind: string) => (field: FieldView) => kindOf(field.valueType) === kind;
const isLong = ({ valueType }: FieldView): boolean => fieldTypes[valueType].prose === "long";
const isSum = ({ type, valueType }: FieldView): boolean => isComputed(type) && canTotal(valueType);
const isBrief = (field: FieldView): boolean =>
  !isLong(field) && field.valueType !== "references" && !isKind("file")(field) && !isKind("json")(field);

class Starter {
  private readonly view: ModelView;

  constructor(
    private readonly catalog: Catalog,
    private readonly model: Model,
    private readonly locale: Locale,
  ) {
    this.view = this.viewOf(model.key);
  }

  private viewOf(key: string): ModelView {
    const { catalog, locale } = this;
    return viewModel(rightsOf({ catalog, actor: operator }), catalog.model(key), locale);
  }

  /** A record's name in bold, and its other texts beneath. */
  private address(path: string, modelKey: string): string {
    const name = defaultTitleField(this.catalog.model(modelKey))?.key;
    const lines = this.viewOf(modelKey)
      .fields.filter(
        (field) => isKind("text")(field) && !isSingleChoice(field.valueType) && field.key !== name,
      )
      // What is noted about a customer is not for the customer's eyes.
      .filter((field) => !isLong(field) || /address|street/.test(field.key))
      .slice(0, MOST.addressLines);
    return [`**{{${path}.${name ?? "_title"}}}**`, ...lines.map(({ key }) => `{{${path}.${key}}}`)].join(
      "\n",
    );
  }

  letterhead(): BlockBlueprint[] {
    const singletons = this.catalog.models.filter((other) => other.singleton && other !== this.model);
    const logoOf = ({ key }: Model): FieldView | undefined => this.viewOf(key).fields.find(isKind("file"));
    const company = singletons.find(logoOf) ?? singletons[0];
    if (!company) return [];
    const [logo, text] = [logoOf(company), this.address(`@${company.key}`, company.key)];
    return [
      {
        sideBySide: [
          logo ? [{ picture: `@${company.key}.${logo.key}`, width: 40 }] : [],
          [{ text, align: "end" }],
        ],
      },
    ];
  }

  details(): BlockBlueprint[] {
    const { fields } = this.view;
    const party = fields.find(
      ({ valueType, targets }) => valueType === "reference" && targets.length === 1 && !targets[0]?.builtIn,
    );
    const values = fields
      .filter((field) => field !== party && isBrief(field) && !isSum(field))
      .slice(0, MOST.details)
      .map(({ key }) => ({ value: key }));
    const [target] = party?.targets ?? [];
    if (!party || !target) return values.length > 0 ? [{ values }] : [];
    const address = { text: this.address(party.key, target.key) };
    return values.length > 0 ? [{ sideBySide: [[address], [{ values, align: "end" }]] }] : [address];
  }

  /** The rows, and their sums by rate if they have a percentage such as VAT. */
  private tablesOf({ target, via, inline = [], totals = [] }: RelationView): BlockBlueprint[] {
    const { catalog, model, locale } = this;
    const reverse = catalog.model(target.key).fields.find(({ key }) => key === via)?.settings.reverse;
    const related = vocabularyOf(rightsOf({ catalog, actor: operator }), locale)(model.key)?.related ?? [];
    const table = reverse ?? `@${target.key}[${via} = $record]`;
    const fields = this.viewOf(target.key).fields.filter(
      (field) => inline.includes(field.key) && isBrief(field),
    );
    if (
      fields.length === 0 ||
      !related.some(({ key, valueType }) => key === table && valueType === "references")
    ) {
      return [];
    }
    const rows = { table, columns: fields.slice(0, MOST.columns).map(({ key }) => ({ value: key })) };
    const rate = fields.find(
      ({ key, settings }) => /vat|tax/.test(key) && (settings.percent || /rate/.test(key)),
    );
    const sums = totals.map((key) => ({ value: key, total: true }));
    if (!rate || sums.length === 0) return [rows];
    return [rows, { table, groupBy: rate.key, columns: [{ value: rate.key }, ...sums] }];
  }

  amounts(): BlockBlueprint[] {
    const { fields, relations } = this.view;
    const [rows, ...more] = relations
      .filter(({ inline }) => inline)
      .flatMap((relation) => this.tablesOf(relation));
    const sums = fields
      .filter(isSum)
      .map(({ key }, index, all) => ({ value: key, bold: index === all.length - 1 }));
    const totals: BlockBlueprint[] = sums.length > 0 ? [{ values: sums, align: "end" }] : [];
    const summary = more.find((block) => "groupBy" in block);
    const rest = more.filter((block) => block !== summary);
    return [...(rows ? [rows] : []), ...(summary ? [{ sideBySide: [[summary], totals] }] : totals), ...rest];
  }
}

export function starterBlocks(catalog: Catalog, model: Model, locale: Locale): BlockBlueprint[] {
  const starter = new Starter(catalog, model, locale);
  return [
    ...starter.letterhead(),
    { text: "# {{_model}} {{_title}}" },
    ...starter.details(),
    ...starter.amounts(),
    { footer: [{ text: PAGE_NUMBER, align: "end" }] },
  ];
}
