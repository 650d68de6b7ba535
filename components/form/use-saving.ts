import { useTranslations } from "next-intl";
import { useRef, useState } from "react";
import { sameJson } from "@/lib/json";
import { limits } from "@/lib/limits";
import type { WordedProblem } from "@/lib/problems";
import type { RecordList } from "@/lib/records/read";
import type { RecordData, Values } from "@/lib/records/record";
import { recordPath } from "../addresses";
import { problemsOf, useApi } from "../api";
import { refusalToast } from "../refusal-toast";
import { draftName, type Part, type Request, requestFor, SHAPE, staysWithOriginal } from "./parts";
import { type Question, type Rebased, useCollisions } from "./use-collisions";
import type { Parts } from "./use-parts";
import type { TypingState } from "./use-typing";

export interface SaveOptions {
  asCopy?: boolean;
  /** For a copy of a row whose key is typed. */
  key?: Values;
  /** True saves a draft and false finishes one. Left out, the record stays what it is. */
  draft?: boolean;
  /** For a record that has a route of its own, such as a user's. The form then only shows what is refused. */
  send?(values: Values): Promise<undefined>;
}

export interface Saving {
  /** The problems that belong to no input. */
  problems: WordedProblem[];
  isSaving: boolean;
  /** While a save waits for the user to choose between their values and someone else's. */
  question?: Question;
  /** Gives the record if it was saved, and otherwise shows why not. A copy leaves the form as it is. */
  save(options?: SaveOptions): Promise<RecordData | undefined>;
  /** Fetches the rows again, and loses nothing that is typed in them. */
  reloadRows(): Promise<void>;
}

export function useSaving(parts: Parts, typing: TypingState, onMoved: () => void): Saving {
  const { form, now, setEdited } = typing;
  const t = useTranslations("form");
  const api = useApi();
  const [problems, setProblems] = useState<WordedProblem[]>([]);
  const [isSaving, setSaving] = useState(false);
  const isSending = useRef(false);
  const { main, rows, active } = parts;

  const { question, settle } = useCollisions(parts, typing);

  /** A rule's own message does not say which record is in the way. */
  const inFull = ({ message, records = [] }: WordedProblem): string => {
    const unnamed = records.filter(({ title }) => !message.includes(title)).map(({ title }) => title);
    return unnamed.length > 0 ? `${message} ${t("clashesWith", { titles: unnamed.join(", ") })}` : message;
  };

  const showProblems = (found: WordedProblem[], { places }: Request): void => {
    const unplaced = new Set(found);
    for (const [prefix, part] of places) {
      for (const field of part.inputs) {
        const own = found.filter(({ path }) => path === prefix + field.key);
        for (const problem of own) unplaced.delete(problem);
        if (own[0]) {
          form.setError(draftName(part, field), { type: own[0].code, message: own.map(inFull).join(" ") });
        }
      }
    }
    setProblems([...unplaced]);
  };

  const fetchRows = (saved: RecordData): Promise<[string, RecordData[]][]> =>
    Promise.all(
      parts.relations.map(async (relation): Promise<[string, RecordData[]]> => {
        const { items } = await api<RecordList>(
          "GET",
          `${recordPath(saved)}/related/${relation}?limit=${limits.pageSize}&${SHAPE}`,
        );
        return [relation, items];
      }),
    );

  const reloadRows = async (): Promise<void> => {
    try {
      if (main.record) parts.loadRows(await fetchRows(main.record));
    } catch (error) {
      refusalToast(error);
    }
    onMoved();
  };

  const submit = async (
    options: SaveOptions,
    rebased: Rebased = new Map(),
  ): Promise<RecordData | undefined> => {
    const { asCopy, key, draft } = options;
    const moved = <Moved extends Part>(part: Moved): Moved => ({
      ...part,
      record: rebased.get(part.name) ?? part.record,
    });
    const sentRows = asCopy ? rows.filter((row) => !staysWithOriginal(main, row)) : rows;
    const request = requestFor(moved(main), sentRows.map(moved), now());
    const { values, version, model, children } = request.change;
    const [method, path, body] = !main.record
      ? ["POST", `models/${main.model.key}/records`, { values, children, draft }]
      : asCopy
        ? ["POST", `${recordPath(main.record)}/duplicate`, { values: { ...values, ...key }, children }]
        : ["PATCH", recordPath(main.record), { values, version, model, children, draft }];
    try {
      return await (options.send?.(values) ?? api<RecordData>(method, `${path}?${SHAPE}`, body));
    } catch (error) {
      const found = problemsOf(error);
      const decided = await settle(found, request);
      if (decided) return decided.size > 0 ? submit(options, new Map([...rebased, ...decided])) : undefined;
      showProblems(found, request);
      // A row that someone else has deleted would stand in the way of every later save.
      if (found.some(({ code }) => code === "not_a_child")) await reloadRows();
      return undefined;
    }
  };

  const send = async (options: SaveOptions): Promise<RecordData | undefined> => {
    const sent = structuredClone(form.getValues());
    const saved = await submit(options);
    if (!saved || options.asCopy) return saved;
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
    question,
    reloadRows,
    async save(options = {}) {
      if (isSending.current) return undefined;
      isSending.current = true;
      setSaving(true);
      try {
        const isDraft = options.draft ?? main.record?.draft;
        return (await typing.check(isDraft ? main : undefined)) ? await send(options) : undefined;
      } finally {
        isSending.current = false;
        setSaving(false);
        onMoved();
        focusFirstError();
      }
    },
  };
}
