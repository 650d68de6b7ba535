import { type Actor, ADMIN_ROLE, readingIn, withFullRights } from "../../access/actor";
import { audienceOf } from "../../access/audiences";
import { batchesOf } from "../../batches";
import { sql } from "../../db/sql";
import { fillDocuments } from "../../documents";
import { errorOf, type Mail, type NewMail, queueMail } from "../../events/mail";
import { groupBy } from "../../group-by";
import { type Locale, localeFor } from "../../i18n/locale";
import { type Model, rootId } from "../../models/definitions";
import { Refusal } from "../../problems";
import type { Row } from "../../query/projection";
import { selectFew, selectIds } from "../../query/sample";
import { Select, withItsDeletion } from "../../query/select";
import type { DeferredStep } from "../../records/automator";
import type { WriteContext } from "../../records/context";
import { recordSizes } from "../../records/read/sizes";
import { settings } from "../../settings";
import { asOneLine, asPlainText, projectTemplate, templateFor } from "../../templates";
import { deletedVersions } from "../automations/past";
import type { CheckedMail, Run } from "../steps/step-type";
import { frameRelation, framesOf, type Setting } from "./frames";
import { selectForReader } from "./readers";
import { type Envelope, envelopesOf } from "./recipients";

/**
 * Carries out a `mail` step at the end of its operation. Texts and documents are filled in now, with one query for each
 * group of recipients who read alike. The sender draws the PDFs.
 */

type WriteSetting = Setting & { context: WriteContext };

type Content = Pick<Mail, "subject" | "text" | "documents" | "error">;

interface Reader {
  actor: Actor;
  locale: Locale;
}

// A document holds all a record's rows, whose size is not known beforehand.
const WITH_DOCUMENTS_AT_ONCE = 50;

const STORED_AT_ONCE = 500;

/** An address has no rights of its own, so it gets what the step's author chose to tell it. */
function readerOf({ catalog, userId }: WriteContext, { account }: Envelope): Reader {
  const languages = account?.language ? [account.language] : [];
  const locale = localeFor(languages, settings().language, account?.timeZone ?? catalog.timeZone);
  const actor = account ? { userId: account.userId, roles: account.roles } : { userId, roles: [ADMIN_ROLE] };
  return { actor: readingIn(actor, locale), locale };
}

/** By id. It leaves out the records that the reader may not read. */
async function fillTexts(
  setting: WriteSetting,
  mail: CheckedMail,
  runs: Run[],
  { actor, locale }: Reader,
): Promise<Map<string, Content>> {
  const [subject, text] = [templateFor(mail.subject, locale), templateFor(mail.text, locale)];
  const read = [...subject, ...text].filter((part) => typeof part !== "string");
  const own = runs.map((run) => ({ run, id: run.id }));
  const frames = frameRelation(framesOf(setting, own, read));
  const { query, isReadable } = await selectForReader(setting, actor, frames, read);
  const { select, projection, bindings } = query;
  const reading = { select, projection, bindings, locale };
  const readId = projection.text(sql`(${query.frame} ->> 'record')`);
  const [readSubject, readText] = [projectTemplate(reading, subject), projectTemplate(reading, text)];
  const rows = await setting.context.db.$queryRaw<Row[]>`
    SELECT ${projection.columns} FROM ${select.from} WHERE ${isReadable}`;
  return new Map(
    rows.map((row) => [
      String(readId(row)),
      { subject: asOneLine(readSubject(row)), text: asPlainText(readText(row)) },
    ]),
  );
}

async function attach(
  { context: { db, catalog }, checked, deleted }: WriteSetting,
  keys: string[],
  contents: Map<string, Content>,
  { actor, locale }: Reader,
): Promise<void> {
  const [context, ids] = [{ db, catalog, actor, language: locale.language }, [...contents.keys()]];
  const selectOf = (model: Model): Select => {
    if (!deleted) return selectFew(context, model, ids);
    const last = new Select(context, model, deleted);
    return last.under(withItsDeletion(context, last.source));
  };
  for (const key of ids.length > 0 ? keys : []) {
    for (const [id, filled] of await fillDocuments(selectOf, checked.model, ids, key, locale)) {
      const content = contents.get(id) as Content;
      if (filled instanceof Refusal) content.error = errorOf(filled);
      else (content.documents ??= []).push(filled);
    }
  }
}

async function sendAll(
  setting: WriteSetting,
  mail: CheckedMail,
  runs: Run[],
  isDryRun: boolean,
): Promise<void> {
  const { context, checked } = setting;
  const keys = isDryRun ? [] : mail.attach;
  const groupOf = ({ account }: Envelope): string => {
    if (!account) return "";
    // In a document, `$user` is its reader.
    const audience = keys.length > 0 ? account.userId : audienceOf(context.catalog, account);
    return `${audience} ${account.language} ${account.timeZone}`;
  };
  for (const alike of groupBy(await envelopesOf(setting, mail.to, runs), groupOf).values()) {
    const reader = readerOf(context, alike[0] as Envelope);
    const contents = await fillTexts(setting, mail, [...new Set(alike.map(({ run }) => run))], reader);
    await attach(setting, keys, contents, reader);
    const sizes = new Map([...contents].map(([id, content]) => [id, JSON.stringify(content).length]));
    for (const envelopes of batchesOf(alike, ({ run }) => sizes.get(run.id) ?? 0, STORED_AT_ONCE)) {
      const mails = envelopes.map(({ run, to, account, error }): NewMail => {
        const content = contents.get(run.id) ?? { subject: "", text: "", error: { code: "mail_unreadable" } };
        const about = { record: run.id, model: rootId(checked.model) };
        return { ...content, ...about, to, name: account?.name, error: error ?? content.error };
      });
      if (!isDryRun) await queueMail(context.db, mails);
      context.automator?.noteMessages(
        mails.map(({ to, name, subject, error }) => ({
          kind: "mail",
          to: error ? [] : [name ?? to],
          text: subject,
        })),
      );
    }
  }
}

/** A record that has been deleted by now is read as it last was. */
async function sendMail(
  setting: WriteSetting,
  mail: CheckedMail,
  all: Run[],
  isDryRun: boolean,
): Promise<void> {
  const { context, checked } = setting;
  const idsOf = (runs: Run[]): string[] => runs.map(({ id }) => id);
  const select = selectFew(context, checked.model, idsOf(all));
  const present = new Set(await selectIds(select, select.hasId(idsOf(all))));
  const sizeOf = await recordSizes(context, checked.model, [...present]);
  const most = mail.attach.length > 0 ? WITH_DOCUMENTS_AT_ONCE : undefined;
  for (const [isPresent, some] of groupBy(all, ({ id }) => present.has(id))) {
    for (const runs of batchesOf(some, ({ id }) => sizeOf(id), most)) {
      const deleted = isPresent ? undefined : deletedVersions(context, checked.model, idsOf(runs));
      await sendAll({ ...setting, deleted }, mail, runs, isDryRun);
    }
  }
}

export function deferredMail(
  setting: Pick<Setting, "checked" | "shared">,
  mail: CheckedMail,
): DeferredStep<WriteContext> {
  return {
    key: mail,
    finish(writer, waiting, isDryRun) {
      const context = { ...writer, actor: withFullRights(writer.actor) };
      const runs = waiting.map(({ id, variables }) => ({
        id,
        variables: new Map(Object.entries(variables)),
      }));
      return sendMail({ ...setting, context }, mail, runs, isDryRun);
    },
  };
}
