import { useTranslations } from "next-intl";
import { useRef, useState } from "react";
import { fieldTypes } from "@/lib/fields";
import { sameJson } from "@/lib/json";
import { limits } from "@/lib/limits";
import type { WordedProblem } from "@/lib/problems";
import type { RecordList } from "@/lib/records/read";
import { type RecordData, valueOf } from "@/lib/records/record";
import { problemsOf, useApi } from "../api";
import { MOST_LINKS } from "../fields/links-draft";
import { errorToast } from "../ui/toast";
import { draftName, type Part, type Request, requestFor, staysWithOriginal } from "./parts";
import type { Parts } from "./use-parts";
import type { TypingState } from "./use-typing";

export interface Saving {
  /** The problems that belong to no input. */
  problems: WordedProblem[];
  isSaving: boolean;
  /** Gives the record if it was saved, and otherwise shows why not. A copy leaves the form as it is. */
  save(options?: { asCopy: boolean }): Promise<RecordData | undefined>;
  /** Fetches the rows again, and loses nothing that is typed in them. */
  reloadRows(): Promise<void>;
}

const SHAPE = `mostLinks=${MOST_LINKS}`;

const pathOf = ({ model, id }: RecordData): string => `models/${model}/records/${id}`;

export function useSaving(parts: Parts, { form, now, setEdited }: TypingState, onMoved: () => void): Saving {
  const t = useTranslations("form");
  const api = useApi();
  const [problems, setProblems] = useState<WordedProblem[]>([]);
  const [isSaving, setSaving] = useState(false);
  const isSending = useRef(false);
  const { main, rows, active } = parts;

  /** After a collision a part moves to the other editor's version, so that saving again is a decision. */
  const showAt = async (part: Part, prefix: string, found: WordedProblem[]): Promise<WordedProblem[]> => {
    const placed = part.inputs.flatMap((field) =>
      found.filter(({ path }) => path === prefix + field.key).map((problem) => ({ field, problem })),
    );
    const hasCollided = part.record && placed.some(({ problem }) => problem.code === "edit_conflict");
    const theirs =
      hasCollided && part.record
        ? await api<RecordData>("GET", `${pathOf(part.record)}?${SHAPE}`).catch(() => undefined)
        : undefined;
    if (theirs) parts.rebase(part, theirs);
    for (const { field, problem } of placed) {
      const value = theirs && valueOf(theirs.values, field.key);
      const their =
        value === null || value === undefined
          ? "–"
          : fieldTypes[field.valueType].format(value, field.settings, now().locale);
      const advice =
        theirs && problem.code === "edit_conflict" ? ` ${t("theirValue", { value: their })}` : "";
      form.setError(draftName(part, field), { type: problem.code, message: problem.message + advice });
    }
    return placed.map(({ problem }) => problem);
  };

  const showProblems = async (found: WordedProblem[], { places }: Request): Promise<void> => {
    const placed = (
      await Promise.all([...places].map(([prefix, part]) => showAt(part, prefix, found)))
    ).flat();
    setProblems(found.filter((problem) => !placed.includes(problem)));
  };

  const fetchRows = (saved: RecordData): Promise<[string, RecordData[]][]> =>
    Promise.all(
      parts.relations.map(async (relation): Promise<[string, RecordData[]]> => {
        const { items } = await api<RecordList>(
          "GET",
          `${pathOf(saved)}/related/${relation}?limit=${limits.pageSize}&${SHAPE}`,
        );
        return [relation, items];
      }),
    );

  const send = async (asCopy: boolean): Promise<RecordData | undefined> => {
    const sentRows = asCopy ? rows.filter((row) => !staysWithOriginal(main, row)) : rows;
    const request = requestFor(main, sentRows, now());
    const { values, version, model, children } = request.change;
    const sent = structuredClone(form.getValues());
    const [method, path, body] = !main.record
      ? ["POST", `models/${main.model.key}/records`, { values, children }]
      : asCopy
        ? ["POST", `${pathOf(main.record)}/duplicate`, { values, children }]
        : ["PATCH", pathOf(main.record), { values, version, model, children }];
    const saved = await api<RecordData>(method, `${path}?${SHAPE}`, body).catch((error) =>
      showProblems(problemsOf(error), request),
    );
    if (!saved || asCopy) return saved ?? undefined;
    setProblems([]);
    const reloaded = await fetchRows(saved).catch(() => undefined);
    const { drafts, edited } = now();
    const typedMeanwhile = main.inputs
      .map((field) => draftName(main, field))
      .filter((name) => edited.has(name) && !sameJson(sent[name], drafts[name]));
    setEdited(typedMeanwhile);
    parts.rebase(main, saved);
    parts.settleRows();
    if (reloaded) parts.loadRows(reloaded);
    return saved;
  };

  const focusFirstError = (): void => {
    const order = main.model.sections.flatMap(({ fields }) => fields);
    const names = active.flatMap((part) =>
      part.inputs
        .toSorted((a, b) => order.indexOf(a.key) - order.indexOf(b.key))
        .map((field) => draftName(part, field)),
    );
    const first = names.find((name) => form.getFieldState(name).invalid);
    // Rows take no focus until the save has ended.
    if (first) setTimeout(() => form.setFocus(first));
  };

  return {
    problems,
    isSaving,
    async reloadRows() {
      try {
        if (main.record) parts.loadRows(await fetchRows(main.record));
      } catch (error) {
        errorToast(problemsOf(error)[0]?.message ?? "");
      }
      onMoved();
    },
    async save({ asCopy } = { asCopy: false }) {
      if (isSending.current) return undefined;
      isSending.current = true;
      setSaving(true);
      try {
        return (await form.trigger()) ? await send(asCopy) : undefined;
      } finally {
        isSending.current = false;
        setSaving(false);
        onMoved();
        focusFirstError();
      }
    },
  };
}
