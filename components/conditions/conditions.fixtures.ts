import { operator } from "@/lib/access/actor";
import { rightsOf } from "@/lib/access/rights";
import type { Syntax } from "@/lib/formula/syntax";
import { parseFormula } from "@/lib/formula/syntax/parse";
import { vocabularyOf } from "@/lib/records/describe/vocabulary";
import { planned } from "@/testing/blueprints";
import { computed, text, to } from "@/testing/grants";
import { english } from "@/testing/site";
import type { Scope } from "./scope";

const field = (key: string, type: string, rest = {}) => ({ key, type, ...rest });
const money = (key: string, currency: string, scale?: number) => field(key, "decimal", { currency, scale });

export const catalog = planned({
  format: 1,
  models: [
    { key: "customer", fields: [text("name")] },
    { key: "user", fields: [to("customer")] },
    { key: "contact", fields: [text("name"), to("customer")] },
    {
      key: "kind",
      fields: [
        text("name"),
        field("billable", "boolean"),
        money("rate", "EUR", 2),
        to("kind", { key: "parent", tree: true }),
      ],
    },
    {
      key: "project",
      fields: [text("name"), to("customer", { reverse: "projects" }), to("contact"), field("due", "date")],
    },
    {
      key: "task",
      fields: [
        text("name"),
        to("project", { reverse: "tasks" }),
        to("kind"),
        field("hours", "decimal", { scale: 1 }),
        field("points", "integer"),
        field("took", "duration"),
        field("at", "datetime"),
        field("state", "choice", { options: [{ key: "open" }, { key: "done" }] }),
        field("margin", "decimal", { percent: true }),
        money("fee", "USD"),
        computed("rate", "kind.rate"),
      ],
    },
    { key: "expense", fields: [to("task", { onDelete: "cascade" }), to("contact")] },
    { key: "course", fields: [text("name")] },
    { key: "exam", fields: [text("name"), to("course")] },
    { key: "prerequisite", fields: [to("exam"), to("exam", { key: "first" })] },
  ],
});

const vocabulary = vocabularyOf(rightsOf({ catalog, actor: operator }), english);

export const scopeOf = (subject: string, edited?: string): Scope => ({
  vocabulary,
  subject,
  edited,
  offersUser: true,
});

/** A formula's tree, without its spaces and brackets. A run of `and`s, or of `or`s, is the same however it is grouped. */
export function treeOf(formula: string): unknown {
  const bare = (syntax: Syntax): any => {
    if (syntax.node !== "operator" || !["and", "or"].includes(syntax.name.text)) {
      return JSON.parse(
        JSON.stringify(syntax, (name, part) => (["start", "end"].includes(name) ? undefined : part)),
      );
    }
    const joiner = syntax.name.text;
    return {
      joiner,
      parts: syntax.args.map(bare).flatMap((part) => (part.joiner === joiner ? part.parts : part)),
    };
  };
  return bare(parseFormula(formula));
}
