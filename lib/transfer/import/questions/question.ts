import type { Locale } from "../../../i18n/locale";
import { word } from "../../../i18n/messages";
import type { Choice, MessageParams, Problem, ProblemCode } from "../../../problems";

/** What an import cannot know, and so asks. It is the same for the preview, the API and the command line. */

export interface Question extends Pick<Problem, "row" | "column"> {
  code: ProblemCode;
  params: MessageParams;
  choices: Choice[];
  isAnswered: boolean;
}

export interface WordedQuestion extends Omit<Question, "params"> {
  message: string;
}

/** The parameter and the value to send for a choice. A column's setting goes into the JSON of `columns`. */
function toParameter({ parameter, value }: Choice): [name: string, value: string] {
  const [name = "", column, setting] = parameter.split(".");
  return [name, column && setting ? JSON.stringify({ [column]: { [setting]: value } }) : String(value)];
}

/** Says how to answer. `write` gives a parameter as the caller would type it. */
export function describeChoices(
  choices: Choice[],
  write = (name: string, value: string): string => `${name}=${value}`,
): (locale: Locale) => string {
  const list = choices.map((choice) => `${write(...toParameter(choice))} (${choice.label})`).join("; ");
  return (locale) => word(locale, "answers", "howTo", { list });
}

/** The questions that are not answered yet, as problems. */
export function openProblems(questions: Question[], path = ""): Problem[] {
  return questions.flatMap(({ isAnswered, params, ...question }) =>
    isAnswered
      ? []
      : { path, ...question, params: { ...params, answers: describeChoices(question.choices) } },
  );
}

/** For a screen, which shows the choices as controls. */
export function wordQuestion({ params, ...question }: Question, locale: Locale): WordedQuestion {
  return { ...question, message: word(locale, "problems", question.code, { ...params, answers: "" }).trim() };
}
