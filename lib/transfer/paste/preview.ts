import type { Actor } from "../../access/actor";
import { rightsOf } from "../../access/rights";
import { comparableText } from "../../fields/text";
import type { Locale } from "../../i18n/locale";
import { wordProblem } from "../../i18n/messages";
import { type Problem, type RecordLink, Refusal, type WordedProblem } from "../../problems";
import { asSeen } from "../../query/context";
import { reading, writing } from "../../records/context";
import { pageOfChoices } from "../../records/forms/choices";
import { type RecordData, valueOf } from "../../records/record";
import { dryRun } from "../../records/write/savepoints";
import type { Column } from "../import/columns";
import { type CellPreview, type ColumnPreview, previewColumn, resolveValues } from "../import/preview";
import { type WordedQuestion, wordQuestion } from "../import/questions/question";
import type { ReadRow } from "../import/rows";
import type { Tally } from "../import/writer";
import { textOf } from "../sheets/sheet";
import { readCovered, readEdits } from "./covered";
import { dropEmptyRequired, tryInForm } from "./inline-rows";
import { type PastedRow, type PastePlan, planPaste } from "./plan";
import type { PasteRequest } from "./request";
import { writeRows } from "./write";

export interface PastedCell extends CellPreview {
  /** The value of the record that it lands on. */
  was?: unknown;
  /** The records that have the title which it holds, if there are several. */
  candidates?: RecordLink[];
}

export interface RowPreview extends Pick<PastedRow, "number" | "place"> {
  isLeftOut?: true;
  /** The record that it lands on. */
  record?: RecordLink;
  cells: PastedCell[];
  /** Those that belong to none of its cells. */
  problems: WordedProblem[];
}

export interface PastePreview extends Partial<Tally> {
  header: boolean;
  questions: WordedQuestion[];
  columns: ColumnPreview[];
  rows: RowPreview[];
  /** Those that belong to no row, column or question. */
  problems: WordedProblem[];
  /** Nothing stands in the way of pasting. */
  isReady: boolean;
  mayUndo?: boolean;
}

interface Trial extends Partial<Tally>, Pick<PastePreview, "mayUndo"> {
  problems: Problem[];
}

/** Each takes a search. The rest get theirs once these are settled. */
const MOST_LOOKUPS = 10;

/** Saves the rows and takes them back, so that every rule, grant, lock and automation has its say. */
async function tryInList(actor: Actor, key: string, request: PasteRequest, locale: Locale): Promise<Trial> {
  const trial: Trial = { problems: [] };
  try {
    await writing(
      actor,
      (context) =>
        dryRun(context, async (writer) => {
          const plan = planPaste(asSeen(writer), key, request, locale);
          const { created, updated, unchanged, mayUndo } = await writeRows(writer, plan, request, locale);
          Object.assign(trial, { created, updated, unchanged, mayUndo });
        }),
      { model: key, source: "bulk" },
    );
    return trial;
  } catch (error) {
    if (error instanceof Refusal) return { problems: error.problems };
    throw error;
  }
}

/** By column and text. */
async function findCandidates(
  { context, columns, rows }: PastePlan,
  problems: Problem[],
): Promise<Map<string, RecordLink[]>> {
  const found = new Map<string, RecordLink[]>();
  for (const problem of problems.filter(({ code }) => code === "cell_several_targets")) {
    const column = columns.find(({ name }) => name === problem.column);
    if (column?.field?.type !== "reference" || column.by) continue;
    const search = textOf(rows.find(({ number }) => number === problem.row)?.cells[column.index]);
    const name = `${column.name} ${search}`;
    if (found.has(name) || found.size === MOST_LOOKUPS) continue;
    const targets = context.catalog.targetsOf(column.field).filter((one) => rightsOf(context).reaches(one));
    const { items } = await pageOfChoices(
      { context, targets, isOffered: (select) => select.isFinished },
      { search },
    );
    const wanted = comparableText(search, "email");
    found.set(
      name,
      items.filter(({ title }) => comparableText(title, "email") === wanted),
    );
  }
  return found;
}

const copyOf = (row: ReadRow): ReadRow => ({ ...row, values: new Map(row.values) });

/** What a paste would do, cell by cell. It stores nothing. */
export async function previewPaste(
  actor: Actor,
  modelKey: string,
  request: PasteRequest,
  locale: Locale,
): Promise<PastePreview> {
  const plan = planPaste(await reading(actor), modelKey, request, locale);
  const { columns } = plan;
  const { form, records = [] } = request;
  const covered = form ? new Map<number, RecordData>() : await readCovered(plan, records);
  const inputs = await readEdits(plan, covered, locale);
  if (form) {
    await plan.reader.lookUp(inputs, { mayWait: false });
    dropEmptyRequired(plan, inputs, form);
  }
  // The copies share their problems with the inputs.
  const shown = new Map(inputs.map((row) => [row.number, copyOf(row)]));
  for (const column of columns) await resolveValues(plan, column, [...shown.values()]);

  const { problems: refusals, ...tally }: Trial =
    plan.problems.length > 0
      ? { problems: [] }
      : form
        ? { problems: await tryInForm(plan, inputs, form) }
        : await tryInList(actor, modelKey, request, locale);
  const problems = [...inputs.flatMap((row) => row.problems), ...refusals];
  const candidates = await findCandidates(plan, problems);
  const worded = (problem: Problem): WordedProblem => wordProblem(problem, locale);

  const previewRow = ({ number, place, cells }: PastedRow): RowPreview => {
    const [record, own] = [covered.get(number), problems.filter(({ row }) => row === number)];
    const previewCell = (column: Column): PastedCell => {
      const [text, problem] = [textOf(cells[column.index]), own.find((one) => one.column === column.name)];
      return {
        text,
        value: shown.get(number)?.values.get(column),
        was: record && column.field && valueOf(record.values, column.field.key),
        problem: problem && worded(problem),
        candidates: problem && candidates.get(`${column.name} ${text}`),
      };
    };
    return {
      ...{ number, place, cells: columns.map(previewCell) },
      ...(!shown.has(number) && { isLeftOut: true }),
      record: record && { id: record.id, model: record.model, title: record.title },
      problems: own.filter(({ column }) => !column).map(worded),
    };
  };
  const general = [...plan.problems, ...problems].filter(
    ({ row, column, choices }) => !(row ?? column ?? choices),
  );
  return {
    ...tally,
    header: plan.hasHeader,
    questions: plan.questions.map((question) => wordQuestion(question, locale)),
    columns: columns.map((column) =>
      previewColumn(plan, { ...column, heading: plan.hasHeader ? column.heading : "" }, locale),
    ),
    rows: [...plan.rows, ...plan.leftOut].toSorted((a, b) => a.number - b.number).map(previewRow),
    problems: general.map(worded),
    isReady: plan.problems.length + problems.length === 0 && plan.rows.length > 0,
  };
}
