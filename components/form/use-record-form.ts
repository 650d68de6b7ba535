import { useTranslations } from "next-intl";
import { useRef, useState } from "react";
import { type FieldErrors, type Resolver, useForm, type UseFormReturn } from "react-hook-form";
import { fieldTypes } from "@/lib/fields";
import { sameJson } from "@/lib/json";
import type { WordedProblem } from "@/lib/problems";
import type { FieldView, ModelView } from "@/lib/records/model-view";
import { type FieldState, type Preview, type RecordData, valueOf, type Values } from "@/lib/records/record";
import { problemsOf, useApi } from "../api";
import { readDraft, toDraft } from "../fields/drafts";
import { useViewerLocale } from "../locale";
import { useWording } from "../problems";
import { draftName, type Drafts, type FormStart } from "./form-start";
import { useDraftSync, useEdited } from "./use-drafts";
import { useLivePreview } from "./use-live-preview";

export interface RecordForm {
  model: ModelView;
  form: UseFormReturn<Drafts>;
  /** As it was last saved or loaded. */
  record: RecordData | undefined;
  /** Every value as the server last worked it out, computed ones included. */
  values: Values;
  /** The problems that belong to no input. */
  problems: WordedProblem[];
  isDirty: boolean;
  isSaving: boolean;
  stateOf(field: FieldView): FieldState;
  /** What the user has changed, as the API takes it. */
  unsaved(): { id?: string; values: Values };
  change(field: FieldView, draft: unknown): void;
  /** Gives the record if it was saved, and otherwise shows why not. */
  save(): Promise<RecordData | undefined>;
}

/** The behaviour of a record's form. It sends only what the user changed, and never loses what they typed. */
export function useRecordForm(model: ModelView, start: FormStart): RecordForm {
  const t = useTranslations("form");
  const api = useApi();
  const word = useWording();
  const locale = useViewerLocale();
  const inputs = model.fields.filter(({ readOnly }) => !readOnly);
  const [record, setRecord] = useState(start.record);
  const [preview, setPreview] = useState<Preview>(start);
  const [problems, setProblems] = useState<WordedProblem[]>([]);
  const [revision, setRevision] = useState(0);
  const [isSaving, setSaving] = useState(false);
  const isSending = useRef(false);
  const [edited, editedNow, setEdited] = useEdited(start.prefilled ?? []);

  const stateOf = (field: FieldView): FieldState =>
    valueOf(preview.fields, field.key) ?? { visible: true, required: field.required, fits: true };
  // An unticked checkbox is an answer.
  const isUnticked = (field: FieldView, value: unknown): boolean =>
    field.valueType === "boolean" && field.required && value === null;

  const resolver: Resolver<Drafts> = (drafts) => {
    const errors: FieldErrors<Drafts> = {};
    for (const field of inputs.filter((input) => stateOf(input).visible)) {
      const isEdited = editedNow().has(field.key);
      const { value, problem } = readDraft(field, drafts[draftName(field)], locale);
      // The server has the last word on what a formula may yet fill in or make optional.
      const isMissing = value === null && field.required && !isUnticked(field, value) && !field.derived;
      const found = isMissing
        ? ({ code: "required", params: { field: field.label } } as const)
        : isEdited && problem;
      if (found) errors[draftName(field)] = { type: found.code, message: word(found) };
    }
    return Object.keys(errors).length > 0 ? { values: {}, errors } : { values: drafts, errors: {} };
  };
  const [defaultValues] = useState(() =>
    Object.fromEntries(
      inputs.map((field) => [draftName(field), toDraft(field, valueOf(start.values, field.key), locale)]),
    ),
  );
  const form = useForm<Drafts>({ defaultValues, resolver, shouldFocusError: false });

  const unsaved = (): { id?: string; values: Values } => {
    const entries = inputs.flatMap((field) => {
      const { value = null } = readDraft(field, form.getValues(draftName(field)), locale);
      return isUnticked(field, value)
        ? [[field.key, false]]
        : editedNow().has(field.key)
          ? [[field.key, value]]
          : [];
    });
    return { id: record?.id, values: Object.fromEntries(entries) };
  };

  useDraftSync(form, inputs, record?.values ?? preview.values, editedNow, locale);
  useLivePreview({
    modelKey: model.key,
    revision: model.reactive ? revision : 0,
    state: unsaved,
    onAnswer: setPreview,
  });

  const rebase = (latest: RecordData, stillEdited: Iterable<string>): void => {
    setEdited(stillEdited);
    setRecord(latest);
    setPreview(({ fields }) => ({ values: latest.values, fields }));
    setRevision((count) => count + 1);
  };

  const showProblems = async (found: WordedProblem[], path: string): Promise<void> => {
    // After a collision the form moves to the other editor's version, so that saving again is a decision.
    const hasCollided = found.some(({ code }) => code === "edit_conflict");
    const theirs = hasCollided ? await api<RecordData>("GET", path).catch(() => undefined) : undefined;
    if (theirs) rebase(theirs, editedNow());
    setProblems(found.filter((problem) => !inputs.some(({ key }) => key === problem.path)));
    for (const field of inputs) {
      const { code, message } = found.find((problem) => problem.path === field.key) ?? {};
      const value = theirs && valueOf(theirs.values, field.key);
      const their =
        value === null || value === undefined
          ? "–"
          : fieldTypes[field.valueType].format(value, field.settings, locale);
      const advice = theirs && code === "edit_conflict" ? ` ${t("theirValue", { value: their })}` : "";
      if (code) form.setError(draftName(field), { type: code, message: message + advice });
    }
  };

  const send = async (): Promise<RecordData | undefined> => {
    const path = `models/${model.key}/records${record ? `/${record.id}` : ""}`;
    const sent = structuredClone(form.getValues());
    try {
      const saved = await api<RecordData>(record ? "PATCH" : "POST", path, {
        values: unsaved().values,
        version: record?.version,
      });
      const typedMeanwhile = inputs.filter(
        (field) =>
          editedNow().has(field.key) && !sameJson(sent[draftName(field)], form.getValues(draftName(field))),
      );
      rebase(
        saved,
        typedMeanwhile.map(({ key }) => key),
      );
      setProblems([]);
      return saved;
    } catch (error) {
      await showProblems(problemsOf(error), path);
      return undefined;
    }
  };

  return {
    model,
    form,
    record,
    values: preview.values,
    problems,
    isDirty: revision > 0 && edited.size > 0,
    isSaving,
    stateOf,
    unsaved,

    change(field, draft) {
      const name = draftName(field);
      const isAsSaved =
        record &&
        !isSending.current &&
        sameJson(draft, toDraft(field, valueOf(record.values, field.key), locale));
      setEdited([...[...editedNow()].filter((key) => key !== field.key), ...(isAsSaved ? [] : [field.key])]);
      form.setValue(name, draft);
      form.clearErrors(name);
      setRevision((count) => count + 1);
    },

    async save() {
      if (isSending.current) return undefined;
      isSending.current = true;
      setSaving(true);
      try {
        const saved = (await form.trigger()) ? await send() : undefined;
        const inOrder = model.sections
          .flatMap(({ fields }) => fields)
          .flatMap((key) => inputs.filter((field) => field.key === key));
        const first = inOrder.find((field) => form.getFieldState(draftName(field)).invalid);
        if (first) form.setFocus(draftName(first));
        return saved;
      } finally {
        isSending.current = false;
        setSaving(false);
      }
    },
  };
}
