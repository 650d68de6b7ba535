"use client";

import { Mail } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { HOLE } from "@/lib/formula/syntax";
import { labelOf } from "@/lib/i18n/text";
import { USER_MODEL_ID } from "@/lib/models/definitions";
import { DEFAULT_DOCUMENT, documentsOf } from "@/lib/models/documents";
import { withoutUndefined } from "@/lib/schema/blueprint";
import { useViewerLocale } from "../../../locale";
import { Problems } from "../../../problems";
import { CheckboxRow } from "../../../ui/controls";
import { Notice } from "../../../ui/notice";
import { useDesigner } from "../../designer-context";
import { problemsIn } from "../problems";
import { StepFormula } from "./step-formula";
import { StepTexts } from "./step-texts";
import type { ControlsProps, StepOf, StepType } from "./step-type";

function Attachments({ scope, value: keys, problems, onChange }: ControlsProps<string[]>): ReactNode {
  const t = useTranslations();
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const labels = new Map([
    [DEFAULT_DOCUMENT, t("documents.allFields")],
    ...documentsOf(catalog.lineage(scope.subject)).map(
      ({ document }) => [document.key, labelOf(document, locale)] as const,
    ),
  ]);
  return (
    <fieldset>
      <legend className="mb-1 font-medium">{t("workflow.steps.attach")}</legend>
      <div className="flex flex-wrap gap-x-4">
        {[...labels].map(([key, label]) => (
          <CheckboxRow
            key={key}
            checked={keys.includes(key)}
            onChange={({ target }) =>
              onChange(target.checked ? [...keys, key] : keys.filter((other) => other !== key))
            }
          >
            {label}
          </CheckboxRow>
        ))}
      </div>
      <Problems problems={problems} />
    </fieldset>
  );
}

function MailControls(props: ControlsProps<StepOf<"mail">>): ReactNode {
  const { scope, value: step, problems, onChange } = props;
  const t = useTranslations("workflow.steps");
  const { catalog, hasMail } = useDesigner();
  return (
    <>
      {!hasMail && (
        <Notice tone="info">
          <p>
            {t("noMailServer")}{" "}
            <a href="/settings/mail" target="_blank" className="link whitespace-nowrap underline">
              {t("setUpMail")}
            </a>
          </p>
        </Notice>
      )}
      <StepFormula
        label={t("to")}
        gives="records"
        wanted={{ model: catalog.modelById(USER_MODEL_ID), orAddress: true }}
        scope={scope}
        value={step.mail}
        problems={problemsIn(problems, "mail")}
        onChange={(mail) => onChange({ ...step, mail })}
      />
      <StepTexts {...props} rows={{ subject: 1, text: 4 }} />
      <Attachments
        scope={scope}
        value={step.attach ?? []}
        problems={problemsIn(problems, "attach")}
        onChange={(keys) =>
          onChange(withoutUndefined({ ...step, attach: keys.length > 0 ? keys : undefined }))
        }
      />
    </>
  );
}

export const mailStep: StepType<StepOf<"mail">> = {
  icon: Mail,
  blank: { mail: HOLE, subject: "", text: "" },
  properties: ["mail", "subject", "text", "attach"],
  Controls: MailControls,
  objectOf: (step, names) => names.records(step.mail),
};
