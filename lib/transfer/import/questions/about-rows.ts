import type { Locale } from "../../../i18n/locale";
import { word } from "../../../i18n/messages";
import { quotable } from "../../../problems";
import type { SheetRow } from "../../sheets/sheet";
import type { Table, TableOptions } from "../table";
import { headingsIn } from "../table/header";
import { writeRange } from "../table/row-numbers";
import type { Question } from "./question";

/** The rest are asked about together. */
const MAX_ASKED_SINGLY = 10;

function aboutHeader({ possibleHeaders }: Table, { header }: TableOptions, locale: Locale): Question[] {
  const choiceOf = (rows: SheetRow[]): Question["choices"][number] => {
    const value = writeRange(rows.map(({ number }) => number));
    const text = quotable(headingsIn(rows).filter(Boolean).join(" | "));
    const label = word(locale, "answers", "header", { count: String(rows.length), rows: value, text });
    return { parameter: "header", value, label };
  };
  const row = possibleHeaders.flat()[0]?.number;
  if (row === undefined) return [];
  const choices = possibleHeaders.map(choiceOf);
  return [{ code: "unclear_headings", row, params: { row }, choices, isAnswered: header !== undefined }];
}

export function questionsAboutRows(table: Table, options: TableOptions, locale: Locale): Question[] {
  const unclear = table.oddRows.filter(({ isUnclear }) => isUnclear);
  const questions = unclear
    .slice(0, MAX_ASKED_SINGLY)
    .map(({ number: row, reason, text, isAnswered }): Question => ({
      ...{ code: "unclear_row", row, isAnswered },
      params: { row, reason, text: quotable(text) },
      choices: [
        { parameter: "keepRows", value: String(row), label: word(locale, "answers", "keepRow") },
        { parameter: "skipRows", value: String(row), label: word(locale, "answers", "skipRow") },
      ],
    }));
  const rest = unclear.slice(MAX_ASKED_SINGLY);
  if (rest[0]) {
    questions.push({
      code: "unclear_rows",
      row: rest[0].number,
      params: {
        count: rest.length,
        rows: quotable(
          rest
            .slice(0, 50)
            .map(({ number }) => number)
            .join(", "),
        ),
      },
      choices: [
        { parameter: "unclearRows", value: "keep", label: word(locale, "answers", "keepRows") },
        { parameter: "unclearRows", value: "skip", label: word(locale, "answers", "skipRows") },
      ],
      isAnswered: rest.every(({ isAnswered }) => isAnswered),
    });
  }
  return [...aboutHeader(table, options, locale), ...questions];
}
