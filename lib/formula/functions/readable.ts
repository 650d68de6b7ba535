import { localeFor } from "../../i18n/locale";
import { type Labelled, labelOf } from "../../i18n/text";
import type { Members } from "../check/members";
import { TEXT } from "./conversions";
import { apply, type Expression, type Kind, type SqlFunction } from "../expression";
import { itemsOf, outcomesOf } from "../saved/keys";

/** Values as `&`, `join` and titles write them: for people, where `text()` writes them for programs. */

const WRITTEN: Partial<Record<Kind, string>> = {
  datetime: "fieldhouse.clock_text($1 AT TIME ZONE $zone)",
  duration: "fieldhouse.duration_text($1)",
};

function labelling(kind: Kind, items: Labelled[]): SqlFunction {
  return {
    sql:
      kind === "list"
        ? "fieldhouse.join_items(fieldhouse.rename_items($1, $labels))"
        : "fieldhouse.label($1, $labels)",
    keys: "labels",
    isTranslated: items.some(({ label }) => typeof label === "object"),
    labels(language) {
      const locale = localeFor([], language, "UTC");
      return Object.fromEntries(items.toReversed().map((item) => [item.key, labelOf(item, locale)]));
    },
  };
}

export function readableText(members: Members, value: Expression): Expression {
  const { kind } = value.type;
  const sql = WRITTEN[kind];
  if (sql) return apply({ sql, keys: "labels" }, [value], TEXT);
  const outcomes = kind === "text" || kind === "list" ? outcomesOf(value) : undefined;
  if (!outcomes?.owners.length || outcomes.isFree || outcomes.isPlain) return members.toText(value);
  const items = outcomes.owners.flatMap((owner) => itemsOf(members.catalog, owner));
  return apply(labelling(kind, items), [value], TEXT);
}
