import type { Locale } from "./i18n/locale";
import type { en as messages } from "./i18n/messages/en";

export type ProblemCode = keyof (typeof messages)["problems"];

/** A function stands for words that depend on the reader, such as a field's label. */
export type MessageParams = Record<string, string | number | ((locale: Locale) => string)>;

export interface RecordLink {
  id: string;
  model: string;
  title: string;
}

/** A reference's value. One to a record that the reader may not see has no title. */
export type Reference = RecordLink | (Omit<RecordLink, "title"> & { title: null });

/** Text that can be read in two ways, as a question to put to the user. */
export interface Ambiguity {
  kind: "number" | "date";
  example: string;
  /** Plain digits or an ISO day, each with a `locale` that makes the text be read so. */
  readings: { locale: string; value?: string }[];
}

/** One answer to an import's question: the parameter to send, such as `keepRows` or `columns.B.unit`. */
export interface Choice {
  parameter: string;
  value: string | number | boolean;
  label: string;
}

export interface Problem {
  path: string;
  code: ProblemCode;
  params?: MessageParams;
  /** Where in a formula, sort or cursor the fault begins, counting characters from 0. */
  position?: number;
  /** Which record of a batch, counting from 0. */
  index?: number;
  /** In an import: where the cell is, as a spreadsheet names it. */
  row?: number;
  column?: string;
  /** Some of the records that cause the problem. */
  records?: RecordLink[];
  /** Where a lock refuses a merge: those of its records that could be kept instead. */
  keepInstead?: RecordLink[];
  /** Where two edits collide: the record's version now, and the other editor's value. */
  theirs?: { version: number; value: unknown };
  /** The changes of definitions that stand in the way of an undo. */
  changes?: string[];
  /** The question that a conversion needs answered. `doubt` is its name in the API. */
  doubt?: Ambiguity;
  /** The answers to a question that an import asks. */
  choices?: Choice[];
  /** What to do about it here, where the code's own sentence cannot say. It ends the message. */
  advice?: string;
  /** A message that says where the problem arose, and holds this one's as `cause`. */
  within?: Pick<Problem, "code" | "params">;
}

/** A problem in the reader's language, as the API sends it. */
export type WordedProblem = Omit<Problem, "params" | "advice" | "within"> & { message: string };

export type RefusalStatus = 400 | 401 | 403 | 404 | 405 | 409 | 413 | 422 | 429 | 500 | 503;

/** The one error that callers are meant to see. It carries every problem found, not just the first. */
export class Refusal extends Error {
  constructor(
    readonly status: RefusalStatus,
    readonly problems: Problem[],
  ) {
    super(problems.map(({ path, code }) => (path ? `${path}: ${code}` : code)).join("; "));
  }
}

export function refusal(
  status: RefusalStatus,
  code: ProblemCode,
  params?: MessageParams,
  path = "",
): Refusal {
  return new Refusal(status, [{ path, code, params }]);
}

export function refuseIfAny(status: RefusalStatus, problems: Problem[]): void {
  if (problems.length > 0) throw new Refusal(status, problems);
}

export function resolveParams(
  params: MessageParams | undefined,
  locale: Locale,
): Record<string, string | number> {
  return Object.fromEntries(
    Object.entries(params ?? {}).map(([name, value]) => [
      name,
      typeof value === "function" ? value(locale) : value,
    ]),
  );
}

/** Shortens what a caller sent, so that a message can quote it. */
export function quotable(text: string): string {
  return (text.length > 80 ? `${text.slice(0, 80)}…` : text).toWellFormed();
}

/** The parameters of a message that counts records and names the first few. */
export function aboutRecords({ count, records }: { count: number; records: RecordLink[] }): MessageParams {
  const titles = records.map(({ title }) => quotable(title));
  return { count, titles: [...titles, ...(count > records.length ? ["…"] : [])].join(", ") };
}
