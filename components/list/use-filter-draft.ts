import { useTranslations } from "next-intl";
import { useRef, useState } from "react";
import type { ModelView } from "@/lib/records/model-view";
import { problemsOf, queryOf, useApi } from "../api";
import { useViewerLocale } from "../locale";
import { useWording } from "../problems";
import { alternativesOf, type Chip, writeAlternatives } from "./chips";
import { blankDraft, draftOfTerm, readTerm, type TermDraft } from "./term-draft";

export interface TermRow {
  id: string;
  draft: TermDraft;
  error?: string;
}

export interface FilterDraft {
  alternatives: TermRow[][];
  /** Absent until every term is complete. */
  formula?: string;
  /** The row that takes the focus, once one has been added or removed. */
  focusedId?: string;
  isChecking: boolean;
  change(id: string, draft: TermDraft): void;
  remove(id: string): void;
  /** Adds a term to one alternative, or as another. */
  add(alternative?: number): void;
  /** Gives the formula if it can be used, and otherwise shows what is wrong with it. */
  check(): Promise<string | undefined>;
}

/** One chip as it is being edited. A new one starts on the field `fieldKey`, or on the first. */
export function useFilterDraft(
  { key: modelKey, fields }: ModelView,
  chip?: Chip,
  fieldKey?: string,
): FilterDraft {
  const t = useTranslations("filters");
  const api = useApi();
  const locale = useViewerLocale();
  const word = useWording();
  const [alternatives, setAlternatives] = useState((): TermRow[][] => {
    const drafts = chip
      ? alternativesOf(chip).map((terms) => terms.map((term) => draftOfTerm(term, fields, locale)))
      : [[blankDraft(fields.find(({ key }) => key === fieldKey) ?? fields[0], locale)]];
    return drafts.map((terms, outer) => terms.map((draft, inner) => ({ id: `${outer}.${inner}`, draft })));
  });
  const [focusedId, setFocusedId] = useState<string>();
  const [isChecking, setChecking] = useState(false);
  const added = useRef(0);

  const updateRows = (update: (row: TermRow) => TermRow | []): void =>
    setAlternatives((all) => all.map((rows) => rows.flatMap(update)).filter((rows) => rows.length > 0));

  /** Only the server knows whether a typed formula makes sense. */
  const faultIn = async ({ draft }: TermRow): Promise<string | undefined> => {
    const { term, problem } = readTerm(draft, locale);
    if (!term) return problem ? word(problem) : t(draft.field ? "valueMissing" : "formulaMissing");
    if (term.condition) return undefined;
    return api(
      "GET",
      `models/${modelKey}/records?fields=&${queryOf({ filter: term.formula, limit: "1" })}`,
    ).then(
      () => undefined,
      (error) => problemsOf(error)[0]?.message,
    );
  };

  const terms = alternatives.map((rows) => rows.flatMap(({ draft }) => readTerm(draft, locale).term ?? []));
  const formula = terms.flat().length === alternatives.flat().length ? writeAlternatives(terms) : undefined;
  return {
    alternatives,
    formula,
    focusedId,
    isChecking,
    change: (id, draft) => updateRows((row) => (row.id === id ? { id, draft } : row)),
    remove(id) {
      updateRows((row) => (row.id === id ? [] : row));
      setFocusedId(alternatives.flat().findLast((row) => row.id !== id)?.id);
    },
    add(alternative) {
      const field = alternatives.flat().at(-1)?.draft.field ?? fields[0];
      const row = { id: String((added.current += 1)), draft: blankDraft(field, locale) };
      const grown = alternatives.map((rows, index) => (index === alternative ? [...rows, row] : rows));
      setAlternatives(alternative === undefined ? [...grown, [row]] : grown);
      setFocusedId(row.id);
    },
    async check() {
      setChecking(true);
      const faults = await Promise.all(
        alternatives.flat().map(async (row) => [row.id, await faultIn(row)] as const),
      );
      const errors = new Map(faults);
      updateRows((row) => ({ ...row, error: errors.get(row.id) }));
      setChecking(false);
      return faults.some(([, error]) => error) ? undefined : formula;
    },
  };
}
