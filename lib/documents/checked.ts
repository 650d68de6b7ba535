import { withoutBlindTotals } from "../access/blind-totals";
import type { Rights } from "../access/rights";
import type { Sql } from "../db/sql";
import { checkInDocument } from "../formula/defined/documents";
import { type Expression, fieldOf, partsOf } from "../formula/expression";
import type { Locale } from "../i18n/locale";
import { labelOf, translate } from "../i18n/text";
import type { Catalog } from "../models/catalog";
import { asIn, type Model } from "../models/definitions";
import type { Block, Content, Document, LabelledValue } from "../models/documents";
import { mapContent } from "../models/documents/map-blocks";
import type { Span } from "./parts";
import { type CheckedTemplate, templateFor } from "../templates";
import { markdownSpans } from "./markdown";
import type { Reading } from "../templates/values";

/** A document in one language, with its formulas checked. */

/** Only the default document, which shows fields as the form does, sets the further properties. */
export type Printed = Expression & { visibleWhen?: Expression; isMarkdown?: boolean };

export type CheckedBlock = Block<Printed, CheckedTemplate>;

export type CheckedContent = Content<Printed, CheckedTemplate>;

export function checkedContent(
  catalog: Catalog,
  owner: Model,
  document: Document,
  locale: Locale,
): CheckedContent {
  return mapContent(document, {
    formula: (held, spot) => checkInDocument(catalog, owner, held, spot).expression,
    template: (templates, spot) =>
      templateFor(templates, locale).map((part) =>
        typeof part === "string" ? part : checkInDocument(catalog, owner, part, spot).expression,
      ),
  });
}

/** As in the form, the condition does not depend on what the reader may see. */
export function visibility({ select, bindings }: Reading, { visibleWhen }: Printed): Sql | undefined {
  return visibleWhen && select.unrestricted.condition(visibleWhen, bindings && { subject: bindings.subject });
}

/** Whether it names a field that the reader sees in no record, or a blind total. Its label is then left out too. */
export function isWithheld(rights: Rights | undefined, value: Expression): boolean {
  if (!rights) return false;
  const isHidden = ({ part }: { part: Expression }): boolean => {
    const field = part.node === "related" ? undefined : fieldOf(part);
    return field !== undefined && rights.showing(rights.catalog.ownerOf(field), field) === false;
  };
  return partsOf(value).some(isHidden) || withoutBlindTotals(rights, value) === false;
}

/** Without a label of its own, a value has that of its field. */
export function labelFor({ select, locale }: Reading, { label, value }: LabelledValue<Expression>): string {
  const field = fieldOf(value);
  return translate(label, locale) ?? (field ? labelOf(asIn(select.model, field), locale) : "");
}

export function cellOf({ isMarkdown }: Printed, text: string, bold?: boolean): Span[] {
  if (!text) return [];
  return isMarkdown ? markdownSpans(text) : [{ text, isValue: true, bold }];
}
