import { useTranslations } from "next-intl";
import { useRef, useState } from "react";
import { sameJson } from "@/lib/json";
import { limits } from "@/lib/limits";
import type { WordedProblem } from "@/lib/problems";
import type { RecordList } from "@/lib/records/read";
import type { RecordData, Values } from "@/lib/records/record";
import { recordPath } from "../../addresses";
import { problemsOf, useApi } from "../../api";
import { refusalToast } from "../../refusal-toast";
import {
  afterMoves,
  draftName,
  type Part,
  type Request,
  requestFor,
  type Row,
  SHAPE,
  staysWithOriginal,
  type StoredRows,
} from "../state/parts";
import { carryOver } from "./carry-over";
import { type Attempt, useSender } from "./use-sender";
import { type Question, useCollisions } from "../conflicts/use-collisions";
import type { Parts } from "../state/use-parts";
import type { TypingState } from "../state/use-typing";

export interface SaveOptions {
  asCopy?: boolean;
  /** For a copy: the key and the unique values that a dialog has asked for. */
  key?: Values;
  /** True saves a draft and false finishes one. Left out, the record stays what it is. */
  draft?: boolean;
  /** For a record that has a route of its own, such as a user's. The form then only shows what is refused. */
  send?(values: Values): Promise<undefined>;
}

export interface Saving {
  /** The problems that belong to no input. */
  problems: WordedProblem[];
  clearProblems(): void;
  isSaving: boolean;
  /** A save got no answer. What is stored may differ from the form, even if that shows no edits. */
  isUnconfirmed: boolean;
  /** While a save waits for the user to choose between their values and someone else's. */
  question?: Question;
  /** Gives the record if it was saved, and otherwise shows why not. A copy leaves the form as it is. */
  save(options?: SaveOptions): Promise<RecordData | undefined>;
  /** Fetches the rows again, and loses nothing that is typed in them. */
  reloadRows(): Promise<void>;
}

/** The parts to save. During one save they may move to newer versions before the next render. */
interface Editing {
  main: Part;
  rows: Row[];
}

export function useSaving(parts: Parts, typing: TypingState, onMoved: () => void): Saving {
  const { form, now, setEdited } = typing;
  const t = useTranslations();
  const api = useApi();
  const sender = useSender();
  const [problems, setProblems] = useState<WordedProblem[]>([]);
  const [isSaving, setSaving] = useState(false);
  const isSending = useRef(false);
  const { main, rows, active } = parts;

  const { question, settle } = useCollisions(parts, typing);

  /** A rule's own message does not say which record is in the way. */
  const inFull = ({ code, message, records = [] }: WordedProblem): string => {
    if (code === "locked") return message;
    const unnamed = records.filter(({ title }) => !message.includes(title)).map(({ title }) => title);
    return unnamed.length > 0
      ? `${message} ${t("form.clashesWith", { titles: unnamed.join(", ") })}`
      : message;
  };

  const showProblems = (
    found: WordedProblem[],
    { places }: Request,
    { asCopy, key = {} }: SaveOptions,
  ): void => {
    const unplaced = new Set(found);
    for (const [prefix, part] of places) {
      for (const field of part.inputs) {
        // The dialog that asked for a value shows what is wrong with it.
        if (Object.hasOwn(key, prefix + field.key)) continue;
        const name = draftName(part, field);
        const own = found.filter(({ path }) => path === prefix + field.key);
        for (const problem of own) unplaced.delete(problem);
        if (!own[0]) continue;
        // The input still shows the original's value, so "is required" would make no sense.
        const isUncopied =
          asCopy && field.unique && own[0].code === "required" && part.record && !now().edited.has(name);
        const message = isUncopied
          ? t("form.copyNeedsValue", { fields: field.label })
          : own.map(inFull).join(" ");
        form.setError(name, { type: own[0].code, message });
      }
    }
    setProblems([...unplaced]);
  };

  const fetchRows = (saved: RecordData): Promise<StoredRows> =>
    Promise.all(
      parts.relations.map(async (relation): Promise<StoredRows[number]> => {
        const { items } = await api<RecordList>(
          "GET",
          `${recordPath(saved)}/related/${relation}?limit=${limits.pageSize}&${SHAPE}`,
        );
        return [relation, items];
      }),
    );

  const reloadRows = async (): Promise<void> => {
    try {
      if (main.record) parts.loadRows(await fetchRows(main.record), now().edited);
    } catch (error) {
      refusalToast(error);
    }
    onMoved();
  };

  /** Continues from an earlier attempt that was stored, although its response was lost. */
  const resume = async (
    options: SaveOptions,
    editing: Editing,
    { saved, stored }: { saved: RecordData; stored: Attempt },
  ): Promise<RecordData | undefined> => {
    if (stored.isCopy) {
      sender.renewKey();
      if (!options.asCopy) return submit(options, editing);
      const { id, model, title } = saved;
      const message = t("common.savedBefore");
      setProblems([{ path: "", code: "idempotency_key_reused", message, records: [{ id, model, title }] }]);
      return undefined;
    }
    const carried = carryOver(
      stored,
      { saved, storedRows: await fetchRows(saved) },
      { ...editing, typing: now() },
    );
    sender.renewKey();
    setEdited(carried.edited);
    parts.rebase(main, saved);
    parts.setRows(carried.rows);
    // Saving a new record finishes it, even if the earlier attempt made it a draft.
    const finishes = !editing.main.record && saved.draft === true;
    return submit({ ...options, draft: options.draft ?? (finishes ? false : undefined) }, carried);
  };

  const submit = async (options: SaveOptions, editing: Editing): Promise<RecordData | undefined> => {
    const { asCopy: isCopy = false, key, draft } = options;
    const { record, model } = editing.main;
    const sentRows = editing.rows.filter((row) => !(isCopy && staysWithOriginal(editing.main, row)));
    const typed = { ...now(), drafts: structuredClone(form.getValues()) };
    const request = requestFor(editing.main, sentRows, typed);
    const { values, children, refreshDefaults } = request.input;
    const [method, path, body] = !record
      ? ["POST", `models/${model.key}/records`, { values, children, draft }]
      : isCopy
        ? [
            "POST",
            `${recordPath(record)}/duplicate`,
            { values: { ...values, ...key }, children, refreshDefaults },
          ]
        : ["PATCH", recordPath(record), { ...request.input, id: undefined, draft }];
    try {
      if (options.send) return await options.send(values);
      const attempt = { method, path: `${path}?${SHAPE}`, body, isCopy, rows: sentRows, typing: typed };
      const outcome = await sender.send(attempt);
      if (outcome.stored !== attempt) return await resume(options, editing, outcome);
      sender.renewKey();
      return outcome.saved;
    } catch (error) {
      const found = problemsOf(error);
      const moves = await settle(found, request);
      if (moves?.size === 0) return undefined;
      if (moves) {
        const moved = { ...editing.main, ...moves.get(editing.main.name) };
        return submit(options, { main: moved, rows: afterMoves(editing.rows, moves) });
      }
      showProblems(found, request, options);
      // A row that the user may no longer see would block every later save.
      if (found.some(({ code }) => code === "not_a_child")) await reloadRows();
      return undefined;
    }
  };

  const send = async (options: SaveOptions): Promise<RecordData | undefined> => {
    const sent = structuredClone(form.getValues());
    const saved = await submit(options, { main, rows });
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
    if (reloaded) parts.loadRows(reloaded, now().edited);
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
    clearProblems: () => setProblems([]),
    isSaving,
    isUnconfirmed: sender.isUnconfirmed,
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
