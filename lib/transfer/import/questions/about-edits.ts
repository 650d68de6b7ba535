import type { Locale } from "../../../i18n/locale";
import { word } from "../../../i18n/messages";
import { quotable } from "../../../problems";
import type { Column } from "../columns";
import type { Question } from "./question";

interface Retyped {
  row: number;
  was: string;
  now: string;
}

/** Only the comparison with the exported records shows this doubt, so it is not part of an import's plan. */
export function questionAboutRetyped(column: Column, { row, ...texts }: Retyped, locale: Locale): Question {
  const { name, heading, retyped } = column;
  const [was, now] = [quotable(texts.was), quotable(texts.now)];
  const parameter = `columns.${name}.retyped`;
  return {
    ...{ code: "retyped_cells", row, column: name, isAnswered: retyped !== undefined },
    params: { column: name, heading: quotable(heading) || name, row, was, now },
    choices: [
      { parameter, value: "leave", label: word(locale, "answers", "leaveRetyped", { was }) },
      { parameter, value: "save", label: word(locale, "answers", "saveRetyped", { now }) },
    ],
  };
}
