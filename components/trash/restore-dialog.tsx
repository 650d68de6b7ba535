"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useState } from "react";
import type { RecordLink, WordedProblem } from "@/lib/problems";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordData } from "@/lib/records/record";
import { recordPath } from "../addresses";
import { problemsOf, useApi } from "../api";
import { fieldUi } from "../fields";
import { readDraft, toDraft } from "../fields/drafts";
import type { Picker } from "../fields/field-ui";
import { useFirstFocus } from "../form/use-first-focus";
import { useViewerLocale } from "../locale";
import { Problems, useWording } from "../problems";
import { Button } from "../ui/button";
import { Dialog, DialogBody, DialogFooter } from "../ui/dialog";
import { Form } from "../ui/form";
import { Labelled } from "../ui/labelled";
import { useAction } from "../use-action";

interface RestoreDialogProps {
  record: RecordLink;
  /** Why it could not come back as it was. */
  refused: WordedProblem[];
  onRestored(record: RecordData): void;
  onClose(): void;
}

/** Says why a record cannot be restored, and asks for replacements for the values that block it. */
export default function RestoreDialog({
  record,
  refused,
  onRestored,
  onClose,
}: RestoreDialogProps): ReactNode {
  const t = useTranslations("trash");
  const common = useTranslations("common");
  const api = useApi();
  const locale = useViewerLocale();
  const word = useWording();
  const { busy, run } = useAction();
  const [model, setModel] = useState<ModelView>();
  const [drafts, setDrafts] = useState(new Map<FieldView, unknown>());
  const [problems, setProblems] = useState(refused);
  const [paths, setPaths] = useState(refused.map(({ path }) => path));
  useEffect(() => {
    // Without the model the reasons are still shown, with no inputs.
    api<ModelView>("GET", `models/${record.model}`).then(setModel, () => undefined);
  }, [api, record.model]);

  const fields = model?.fields.filter(({ key, readOnly }) => !readOnly && paths.includes(key)) ?? [];
  const inputs = useFirstFocus(fields.length > 0);
  const draftOf = (field: FieldView): unknown => drafts.get(field) ?? toDraft(field, null, locale);
  const pickerFor = ({ key }: FieldView): Picker => ({
    load: (search, cursor, signal) =>
      api("POST", `models/${record.model}/choices/${key}`, { search, cursor }, signal),
  });
  const restore = async (): Promise<void> => {
    const readings = fields.map((field) => ({
      path: field.key,
      ...readDraft(field, draftOf(field), locale),
    }));
    const unreadable = readings.flatMap(({ path, problem }) =>
      problem ? { path, code: problem.code, message: word(problem) } : [],
    );
    if (unreadable.length > 0) return setProblems(unreadable);
    try {
      const values = Object.fromEntries(readings.map(({ path, value }) => [path, value]));
      onRestored(await api<RecordData>("POST", `${recordPath(record)}/restore`, { values }));
    } catch (error) {
      setProblems(problemsOf(error));
      setPaths([...paths, ...problemsOf(error).map(({ path }) => path)]);
    }
  };
  const distinct = [...new Map(problems.map((problem) => [problem.message, problem])).values()];
  return (
    <Dialog title={t("refused", { title: record.title })} persistent onClose={onClose}>
      <Form onSubmit={() => busy || fields.length === 0 || run(restore)}>
        <DialogBody>
          {/* A record in the trash has no page to link to. */}
          <Problems
            problems={distinct.map((problem) =>
              problem.code === "target_in_trash" ? { ...problem, records: [] } : problem,
            )}
          />
          {fields.length > 0 && <p className="text-muted">{t("otherValues", { count: fields.length })}</p>}
          <div ref={inputs} className="space-y-4 empty:hidden">
            {fields.map((field) => {
              const { Input } = fieldUi[field.valueType];
              const change = (draft: unknown): void => setDrafts(new Map(drafts).set(field, draft));
              return (
                <Labelled key={field.id} label={field.label} required={field.required}>
                  {(control) => (
                    <Input
                      field={field}
                      value={draftOf(field)}
                      control={control}
                      picker={pickerFor(field)}
                      onChange={change}
                    />
                  )}
                </Labelled>
              );
            })}
          </div>
        </DialogBody>
        <DialogFooter>
          <Button onClick={onClose}>{common("cancel")}</Button>
          <Button type="submit" variant="primary" busy={busy} disabled={fields.length === 0}>
            {t("restore")}
          </Button>
        </DialogFooter>
      </Form>
    </Dialog>
  );
}
