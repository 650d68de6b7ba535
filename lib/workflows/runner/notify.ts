import { audienceOf } from "../../access/audiences";
import { sql } from "../../db/sql";
import { type MessageText, type NewMessage, notifyUsers } from "../../events/inbox";
import { groupBy } from "../../group-by";
import { type Locale, localeFor } from "../../i18n/locale";
import { limits } from "../../limits";
import type { Reader, Row } from "../../query/projection";
import type { WriteContext } from "../../records/context";
import { settings } from "../../settings";
import { type CheckedTemplate, type CheckedTemplates, templateFor } from "../../templates";
import { wordMessage } from "../../templates/messages";
import { projectValue, projectWords, type Reading } from "../../templates/values";
import type { Match, Run, Sending } from "../steps/step-type";
import { frameRelation, framesOf, type Setting } from "./frames";
import { selectForReader } from "./readers";

/** Carries out a `notify` step, with one query for each group of recipients who read alike. */

const STORED_AT_ONCE = 10_000;

interface Recipient {
  userId: string;
  name: string;
  roles: string[];
  language: string | null;
  timeZone: string | null;
}

type Texts = Record<string, MessageText>;

function shortened(text: MessageText): MessageText {
  let room: number = limits.messageLength;
  return text.flatMap((part) => {
    if (room < 0) return [];
    if (typeof part !== "string") return part;
    room -= part.length;
    return room < 0 ? `${part.slice(0, room).toWellFormed()}…` : part;
  });
}

function projectText(reading: Reading, template: CheckedTemplate): Reader<MessageText> {
  const parts = template.map((part): Reader<MessageText[number]> => {
    if (typeof part === "string") return () => part;
    if (part.type.kind !== "datetime") return projectWords(reading, part);
    const read = projectValue(reading, part);
    return (row) => (read(row) ? { moment: String(read(row)?.text) } : "");
  });
  return (row) => shortened(parts.map((read) => read(row)));
}

function localeOf(language: string | null, timeZone: string): Locale {
  return localeFor(language ? [language] : [], settings().language, timeZone);
}

/** Leaves out the runs whose records the reader may not read. One who follows their browser gets every language. */
async function fill(
  setting: Setting & { context: WriteContext },
  reader: Recipient,
  runs: Run[],
  text: CheckedTemplates,
): Promise<Map<Run | undefined, Texts>> {
  const { db, catalog } = setting.context;
  const languages = reader.language || Array.isArray(text) ? [reader.language] : Object.keys(text);
  const wanted = languages.map((language) => {
    const locale = localeOf(language, catalog.timeZone);
    return { tag: language ?? settings().language, locale, template: templateFor(text, locale) };
  });
  const read = wanted.flatMap(({ template }) => template.filter((part) => typeof part !== "string"));
  const own = runs.map((run) => ({ run, id: run.id }));
  const frames = frameRelation(framesOf(setting, own, read));
  const { query, isReadable } = await selectForReader(setting, reader, frames, read);
  const { select, projection, bindings } = query;
  const readPlace = projection.text(query.place);
  const readers = wanted.map(({ tag, locale, template }) => ({
    tag,
    read: projectText({ select, projection, bindings, locale }, template),
  }));
  const rows = await db.$queryRaw<Row[]>(
    sql`SELECT ${projection.columns} FROM ${select.from} WHERE ${isReadable}`,
  );
  return new Map(
    rows.map((row) => [
      runs[Number(readPlace(row)) - 1],
      Object.fromEntries(readers.map(({ tag, read }) => [tag, read(row)])),
    ]),
  );
}

/** Each match is a run and a user. `report` hears of what was stored. */
export async function notify(
  setting: Setting & { context: WriteContext },
  matches: Match[],
  text: CheckedTemplates,
  report: (sent: Sending[]) => Promise<void>,
): Promise<void> {
  const { db, catalog, userId: author } = setting.context;
  const isOfDeleted = setting.deleted !== undefined;
  const byUser = groupBy(matches, ({ id }) => id);
  const recipients = await db.$queryRaw<Recipient[]>`
    SELECT id AS "userId", name, roles, language, time_zone AS "timeZone" FROM fieldhouse."user"
    WHERE id = ANY (${[...byUser.keys()]}::text[]) AND active ORDER BY id`;
  const runsOf = ({ userId }: Recipient): Run[] => (byUser.get(userId) ?? []).map(({ run }) => run);
  const [messages, sent]: [NewMessage[], Sending[]] = [[], []];
  const flush = async (): Promise<void> => {
    await notifyUsers(db, setting.checked.model, messages.splice(0));
    await report(sent.splice(0));
  };
  for (const alike of groupBy(recipients, (one) => `${audienceOf(catalog, one)} ${one.language}`).values()) {
    const texts = await fill(setting, alike[0] as Recipient, [...new Set(alike.flatMap(runsOf))], text);
    for (const recipient of alike) {
      const { userId: user, name, language, timeZone } = recipient;
      const locale = localeOf(language, timeZone ?? catalog.timeZone);
      for (const run of new Set(runsOf(recipient))) {
        const content = texts.get(run);
        if (!content) continue;
        messages.push({ kind: "notification", content, user, record: run.id, author, isOfDeleted });
        sent.push({ run, kind: "notify", to: [name], text: wordMessage(content, locale) });
      }
      if (messages.length >= STORED_AT_ONCE) await flush();
    }
  }
  await flush();
}
