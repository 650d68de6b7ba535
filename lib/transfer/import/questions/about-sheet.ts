import { quotable } from "../../../problems";
import type { Sheet } from "../../sheets/sheet";
import type { Question } from "./question";

/** Naming a sheet or an encoding is the answer, after which there is nothing to ask. */
export function questionsAboutSheet({ name = "", behindCover = [], lookAlikes = [] }: Sheet): Question[] {
  if (lookAlikes.length > 0) {
    const choices = lookAlikes.map(({ encoding, example }) => ({
      parameter: "encoding",
      value: encoding,
      label: quotable(example),
    }));
    return [{ code: "unclear_encoding", params: {}, choices, isAnswered: false }];
  }
  if (behindCover.length === 0) return [];
  const choices = [...behindCover, name].map((value) => ({ parameter: "sheet", value, label: value }));
  return [{ code: "unclear_sheet", params: { name }, choices, isAnswered: false }];
}
