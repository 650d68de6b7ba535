"use client";

import { FilePlus2 } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { withoutUndefined } from "@/lib/schema/blueprint";
import { useDesigner } from "../../designer-context";
import { ModelSelect } from "../model-select";
import { problemsIn } from "../problems";
import { ChildrenEditor } from "./children-editor";
import { creatableModels, startingValues } from "./matching";
import type { ControlsProps, StepOf, StepType } from "./step-type";
import { ValuesEditor } from "./values-editor";

function CreateControls({
  scope,
  value: step,
  problems,
  onChange,
}: ControlsProps<StepOf<"create">>): ReactNode {
  const t = useTranslations("workflow.steps");
  const { catalog } = useDesigner();
  const model = catalog.models.find(({ key }) => key === step.create);
  const set = (change: Partial<StepOf<"create">>): void => onChange(withoutUndefined({ ...step, ...change }));
  const [problem] = problemsIn(problems, "create");
  return (
    <>
      <ModelSelect
        label={t("model")}
        models={creatableModels(catalog)}
        value={model}
        error={problem && (model ? problem.message : t("modelMissing"))}
        onChange={(chosen) =>
          set({
            create: chosen.key,
            values: startingValues(catalog, scope.subject, chosen),
            children: undefined,
          })
        }
      />
      {model && (
        <>
          <ValuesEditor
            scope={scope}
            model={model}
            value={step.values ?? {}}
            problems={problemsIn(problems, "values")}
            onChange={(values) => set({ values })}
          />
          <ChildrenEditor
            scope={scope}
            model={model}
            value={step.children ?? {}}
            problems={problemsIn(problems, "children")}
            onChange={(children) =>
              set({ children: Object.keys(children).length > 0 ? children : undefined })
            }
          />
        </>
      )}
    </>
  );
}

export const createStep: StepType<StepOf<"create">> = {
  icon: FilePlus2,
  blank: { create: "" },
  properties: ["create", "values", "children"],
  Controls: CreateControls,
  objectOf: (step, names) => names.model(step.create),
};
