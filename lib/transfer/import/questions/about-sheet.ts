import type { Sheet } from "../../sheets/sheet";
import type { Question } from "./question";

/** Naming a sheet is the answer, after which there is nothing to ask. */
export function questionsAboutSheet({ name = "", behindCover = [] }: Sheet): Question[] {
  if (behindCover.length === 0) return [];
  const choices = [...behindCover, name].map((value) => ({ parameter: "sheet", value, label: value }));
  return [{ code: "unclear_sheet", params: { name }, choices, isAnswered: false }];
}
