import { FormulaError } from "../../formula/error";
import type { Expression } from "../../formula/expression";
import { writeFormula } from "../../formula/saved";
import { formulasOfTemplates, writeTemplates } from "../../formula/template";
import type { Catalog } from "../../models/catalog";
import { USER_MODEL_ID } from "../../models/definitions";
import { DEFAULT_DOCUMENT, documentsOf } from "../../models/documents";
import type { Attached, MailStep } from "../../models/steps";
import type { StepType } from "./step-type";

/** Sends e-mail about the record, with one message for each recipient. */

export const isUsers = ({ type }: Expression): boolean =>
  type.model?.id === USER_MODEL_ID && (type.kind === "reference" || type.kind === "set");

function requireRecipients(expression: Expression): void {
  const { kind } = expression.type;
  if (!isUsers(expression) && kind !== "text" && kind !== "list") {
    throw new FormulaError("step_not_recipients", 0);
  }
}

const isAccountEmail = (part: Expression | undefined): boolean =>
  part?.node === "field" && part.field.accountColumn === "email";

/** `owner.email` means `owner`, who must not learn by mail what is hidden from them. */
function usersBehind(to: Expression): Expression {
  if (to.node === "aggregate" && to.type.kind === "list" && isUsers(to.of)) {
    const [text] = to.args;
    return text?.node === "field" && text.of.node === "root" && isAccountEmail(text) ? to.of : to;
  }
  if (to.node !== "field" || !isAccountEmail(to) || !isUsers(to.of)) return to;
  // In a step about a user, `email` and `$old.email` stay addresses, so that a former one can be told.
  return to.of.node === "root" && to.of.root !== "user" ? to : to.of;
}

function keyOf(attached: Attached, catalog: Catalog): string | undefined {
  if (attached === DEFAULT_DOCUMENT) return attached;
  return catalog.definitions.models
    .flatMap((model) => model.documents ?? [])
    .find(({ id }) => id === attached)?.key;
}

export const mailStep: StepType<MailStep> = {
  properties: ["subject", "text", "attach"],
  sends: true,

  read(entry, former) {
    const to = entry.formula("mail", former?.to);
    const subject = entry.template("subject", former?.subject);
    const text = entry.template("text", former?.text);
    return to && subject && text && { type: "mail", to, subject, text, attach: entry.documents("attach") };
  },

  export: ({ to, subject, text, attach }, catalog) => ({
    mail: writeFormula(to, catalog),
    subject: writeTemplates(subject, catalog),
    text: writeTemplates(text, catalog),
    ...(attach?.length && { attach: attach.flatMap((attached) => keyOf(attached, catalog) ?? []) }),
  }),

  formulas: ({ to, subject, text }) => [to, ...formulasOfTemplates(subject), ...formulasOfTemplates(text)],

  check(step, checker) {
    const { catalog, record } = checker;
    const to = checker.recipients("mail", step.to, requireRecipients);
    const subject = checker.template("subject", step.subject);
    const text = checker.template("text", step.text);
    const known = documentsOf(catalog.lineage(record.model)).map(({ document }) => document.key);
    const attach = (step.attach ?? []).flatMap((attached) => {
      const key = keyOf(attached, catalog);
      if (key && [DEFAULT_DOCUMENT, ...known].includes(key)) return key;
      checker.report("attach", "step_document_gone");
      return [];
    });
    const mail = to && subject && text && { to: usersBehind(to), subject, text, attach };
    return mail && ((batch) => batch.mail(mail));
  },
};
