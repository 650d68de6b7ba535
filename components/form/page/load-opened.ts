import type { Actor } from "@/lib/access/actor";
import type { Locale } from "@/lib/i18n/locale";
import { wordProblem } from "@/lib/i18n/messages";
import { Refusal, type WordedProblem } from "@/lib/problems";
import { explainTableError } from "@/lib/records/adopted/errors";
import { describeModel } from "@/lib/records/describe";
import type { ModelView } from "@/lib/records/describe/model-view";
import { getRecord } from "@/lib/records/read";
import { MAX_LINKS } from "../../fields/reference/links-draft";
import type { FormStart } from "../form-start";
import { loadForm } from "../load-form";

/** The record that is open beside a list, or why it cannot be. */
export type Opened = { id: string } & (
  { model: ModelView; start: FormStart } | { problems: WordedProblem[] }
);

export async function loadOpened(
  actor: Actor,
  modelKey: string,
  locale: Locale,
  id: string,
): Promise<Opened> {
  try {
    const record = await getRecord(actor, modelKey, id, { mostLinks: MAX_LINKS });
    const model = await describeModel(actor, record.model, locale);
    return { id, model, start: await loadForm(actor, model, locale, record) };
  } catch (error) {
    const explained = await explainTableError(error);
    if (!(explained instanceof Refusal)) throw explained;
    return { id, problems: explained.problems.map((problem) => wordProblem(problem, locale)) };
  }
}
