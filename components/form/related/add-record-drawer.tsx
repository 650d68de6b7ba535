"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { fieldTypes } from "@/lib/fields";
import type { RecordLink } from "@/lib/problems";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelSummary } from "@/lib/records/describe/model-summary";
import type { ModelView } from "@/lib/records/describe/model-view";
import { type Preview, valueOf, type Values } from "@/lib/records/record";
import { type Api, useApi } from "../../api";
import { refusalToast } from "../../refusal-toast";
import { EditingDialog } from "../../ui/editing-dialog";
import { ProgressBar } from "../../ui/progress-bar";
import { toast } from "../../ui/toast";
import type { FormStart } from "../form-start";
import { ModelChoice } from "../layout/model-choice";
import type { Part } from "../state/parts";
import { RecordLayout, type RenderInput } from "../layout/record-layout";
import { mayTakeRecords } from "./use-picker";
import { useRecordForm } from "../state/use-record-form";

interface DrawerProps {
  /** The reference that the new record is for. */
  field: FieldView;
  search: string;
  opener: Part;
  renderInput: RenderInput;
  onAdded(link: RecordLink): void;
  onClose(): void;
}

interface Loaded {
  model: ModelView;
  start: FormStart;
}

/** Starts from the name that was searched for, and from the values that narrow the choices, so that it will fit. */
function prefill(target: ModelView, { field, search, opener }: DrawerProps): Values {
  const inputs = target.fields.filter(({ readOnly }) => !readOnly);
  const name = inputs.find(({ type }) => fieldTypes[type].freeText && fieldTypes[type].prose === "short");
  const shared = opener.model.fields.filter(
    (own) =>
      field.narrowedBy.includes(own.key) &&
      inputs.some(
        ({ key, type, targets }) =>
          key === own.key && type === own.type && targets[0]?.key === own.targets[0]?.key,
      ),
  );
  return Object.fromEntries([
    ...(name && search ? [[name.key, search]] : []),
    ...shared.map(({ key }) => [key, valueOf(opener.preview.values, key)]),
  ]);
}

function NewRecord({ model, start, renderInput, onAdded, onClose }: Loaded & DrawerProps): ReactNode {
  const t = useTranslations("form");
  const editor = useRecordForm(model, start);
  const save = async (): Promise<void> => {
    const saved = await editor.save();
    if (!saved) return;
    onAdded({ id: saved.id, model: saved.model, title: saved.title });
    toast(t("created", { title: saved.title }));
    onClose();
  };
  return (
    <EditingDialog
      title={t("newOf", { model: model.label })}
      isDirty={editor.isDirty}
      busy={editor.isSaving}
      onSubmit={save}
      onClose={onClose}
    >
      <RecordLayout editor={editor} renderInput={renderInput} />
    </EditingDialog>
  );
}

async function loadForm(api: Api, key: string, props: DrawerProps, known: ModelView[] = []): Promise<Loaded> {
  const model = known.find((view) => view.key === key) ?? (await api<ModelView>("GET", `models/${key}`));
  const open = async (values: Values): Promise<FormStart> => ({
    ...(await api<Preview>("POST", `models/${key}/preview`, { values })),
    prefilled: Object.keys(values),
  });
  return { model, start: await open(prefill(model, props)).catch(() => open({})) };
}

/** The models to choose from, among the targets and their subtypes, or the form of the only one. */
async function loadFirstStep(api: Api, props: DrawerProps): Promise<ModelSummary[] | Loaded> {
  const targets = await Promise.all(
    props.field.targets.filter(mayTakeRecords).map(({ key }) => api<ModelView>("GET", `models/${key}`)),
  );
  // One target may be a subtype of another.
  const families = new Map(targets.flatMap(({ family }) => family).map((model) => [model.key, model]));
  const models = [...families.values()].filter((model) => mayTakeRecords(model) && !model.abstract);
  const [only, ...others] = models;
  return only && others.length === 0 ? loadForm(api, only.key, props, targets) : models;
}

/** Adds a missing target without leaving the form that needs it. */
export default function AddRecordDrawer(props: DrawerProps): ReactNode {
  const api = useApi();
  const [step, setStep] = useState<ModelSummary[] | Loaded>();
  const giveUp = (error: unknown): void => {
    refusalToast(error);
    props.onClose();
  };
  const start = useEffectEvent(() => loadFirstStep(api, props).then(setStep, giveUp));
  useEffect(() => void start(), []);
  const pick = (key: string): void => {
    setStep(undefined);
    loadForm(api, key, props).then(setStep, giveUp);
  };

  if (!step) return <ProgressBar />;
  return Array.isArray(step) ? (
    <ModelChoice models={step} onPick={pick} onClose={props.onClose} />
  ) : (
    <NewRecord {...props} {...step} />
  );
}
