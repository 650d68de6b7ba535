"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { labelOf } from "@/lib/i18n/text";
import type { Field, Model } from "@/lib/models/definitions";
import { useViewerLocale } from "../../../locale";
import { Problems } from "../../../problems";
import { CheckboxRow, Select } from "../../../ui/controls";
import { EditingDialog } from "../../../ui/editing-dialog";
import { Labelled } from "../../../ui/labelled";
import { useDesigner } from "../../designer-context";
import { useCheckedChange } from "../../editing/use-checked-change";
import { RunnersControl } from "../runners-control";
import {
  type Approval,
  approvalChange,
  likelyField,
  mayGetLock,
  otherOptions,
  reusableFields,
} from "./approval";
import type { Say } from "./phrases";

/** New records start in the field's default, so they must be able to leave it. */
const reusing = (field: Field | undefined, say: Say): Pick<Approval, "field" | "sendsFrom"> => ({
  field,
  sendsFrom: otherOptions(field, say).flatMap(({ key }) => (key === field?.default ? key : [])),
});

export function ApprovalDialog({
  model,
  say,
  onClose,
}: {
  model: Model;
  say: Say;
  onClose(): void;
}): ReactNode {
  const t = useTranslations("workflow.approval");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const [approval, setApproval] = useState<Approval>(() => ({
    ...reusing(likelyField(model, say), say),
    senders: [],
    approvers: [],
    locks: mayGetLock(model),
  }));
  const set = (change: Partial<Approval>): void => setApproval({ ...approval, ...change });
  const check = useCheckedChange(approvalChange(catalog, model, approval, say), /^/);
  const { field, sendsFrom } = approval;
  const [fields, others] = [reusableFields(model), otherOptions(field, say)];
  return (
    <EditingDialog
      title={t("title")}
      place="center"
      isDirty={false}
      busy={check.busy}
      submitLabel={t("submit")}
      onSubmit={() => check.submit(onClose)}
      onClose={onClose}
    >
      <p className="text-muted">{t("line")}</p>
      <Problems problems={check.problemsOutside([])} />
      {fields.length > 0 && (
        <Labelled label={t("field")} help={field && t("fieldHelp")}>
          {(control) => (
            <Select
              {...control}
              value={field?.key ?? ""}
              onChange={({ target }) =>
                set(
                  reusing(
                    fields.find(({ key }) => key === target.value),
                    say,
                  ),
                )
              }
            >
              <option value="">{t("newField")}</option>
              {fields.map((one) => (
                <option key={one.id} value={one.key}>
                  {labelOf(one, locale)}
                </option>
              ))}
            </Select>
          )}
        </Labelled>
      )}
      {others.length > 0 && (
        <fieldset>
          <legend className="mb-1 font-medium">{t("sendsFrom")}</legend>
          {others.map((option) => (
            <CheckboxRow
              key={option.key}
              checked={sendsFrom.includes(option.key)}
              onChange={({ target }) =>
                set({
                  sendsFrom: target.checked
                    ? [...sendsFrom, option.key]
                    : sendsFrom.filter((key) => key !== option.key),
                })
              }
            >
              {labelOf(option, locale)}
            </CheckboxRow>
          ))}
        </fieldset>
      )}
      <RunnersControl
        label={t("senders")}
        model={model}
        value={approval.senders}
        onChange={(senders) => set({ senders })}
      />
      {catalog.roles.length > 0 && (
        <RunnersControl
          label={t("approvers")}
          model={model}
          value={approval.approvers}
          onChange={(approvers) => set({ approvers })}
        />
      )}
      {mayGetLock(model) && (
        <CheckboxRow checked={approval.locks} onChange={({ target }) => set({ locks: target.checked })}>
          {t("locks")}
        </CheckboxRow>
      )}
    </EditingDialog>
  );
}
