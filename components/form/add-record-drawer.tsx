"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import type { RecordLink } from "@/lib/problems";
import type { FieldView, ModelView } from "@/lib/records/model-view";
import { type Preview, valueOf, type Values } from "@/lib/records/record";
import { problemsOf, useApi } from "../api";
import { EditingDialog } from "../ui/editing-dialog";
import { ProgressBar } from "../ui/link";
import { toast } from "../ui/toast";
import type { FormStart } from "./form-start";
import type { Part } from "./parts";
import { RecordFields } from "./record-fields";
import { useRecordForm } from "./use-record-form";

interface DrawerProps {
  /** The reference that the new record is for. */
  field: FieldView;
  search: string;
  opener: Part;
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
  const name = inputs.find(({ type }) => type === "text");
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

function NewRecord({ model, start, onAdded, onClose }: Loaded & DrawerProps): ReactNode {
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
      <RecordFields editor={editor} />
    </EditingDialog>
  );
}

/** Adds a missing target without leaving the form that needs it. */
export default function AddRecordDrawer(props: DrawerProps): ReactNode {
  const api = useApi();
  const [loaded, setLoaded] = useState<Loaded>();
  const load = useEffectEvent(async (): Promise<Loaded> => {
    const path = `models/${props.field.targets[0]?.key}`;
    const model = await api<ModelView>("GET", path);
    const open = async (values: Values): Promise<FormStart> => ({
      ...(await api<Preview>("POST", `${path}/preview`, { values })),
      prefilled: Object.keys(values),
    });
    return { model, start: await open(prefill(model, props)).catch(() => open({})) };
  });
  const giveUp = useEffectEvent((error: unknown) => {
    toast(problemsOf(error)[0]?.message ?? "", "error");
    props.onClose();
  });
  useEffect(() => void load().then(setLoaded, (error) => giveUp(error)), []);
  return loaded ? <NewRecord {...props} {...loaded} /> : <ProgressBar />;
}
