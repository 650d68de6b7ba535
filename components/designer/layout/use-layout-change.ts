import { useMemo } from "react";
import { operator } from "@/lib/access/actor";
import { rightsOf } from "@/lib/access/rights";
import { parseJson, stringifyJson } from "@/lib/json";
import type { Catalog } from "@/lib/models/catalog";
import type { Model } from "@/lib/models/definitions";
import type { WordedProblem } from "@/lib/problems";
import { type ModelView, viewModel } from "@/lib/records/describe/model-view";
import { planChange } from "@/lib/schema/plan";
import { useSchemaChange } from "../../changes/use-schema-change";
import { useViewerLocale } from "../../locale";
import { useWording } from "../../problems";
import { useDesigner } from "../designer-context";
import { modelChange, type Patch } from "../editing/patches";

export interface LayoutChange {
  /** The definitions, and the model's view, as they would be once saved. */
  after: Catalog;
  view: ModelView;
  isDirty: boolean;
  busy: boolean;
  problems: WordedProblem[];
  save(): void;
  discard(): void;
}

/** Plans a change of a model's layout as it is made, so the preview shows just what saving would give. */
export function useLayoutChange(model: Model, patch: Patch, clearDraft: () => void): LayoutChange {
  const { catalog, siteLanguage } = useDesigner();
  const locale = useViewerLocale();
  const word = useWording();
  const change = useSchemaChange();
  const blueprint = modelChange({ key: model.key, ...patch });
  const text = stringifyJson(blueprint);
  const { after, view, steps, problems } = useMemo(() => {
    const plan = planChange(catalog, parseJson(text), siteLanguage);
    const shown = plan.problems.length > 0 ? catalog : plan.after;
    const rights = rightsOf({ catalog: shown, actor: operator });
    return { ...plan, after: shown, view: viewModel(rights, shown.modelById(model.id), locale) };
  }, [catalog, text, siteLanguage, model.id, locale]);
  const isDirty = steps.length > 0 || problems.length > 0;
  return {
    after,
    view,
    isDirty,
    busy: change.busy,
    problems: [...problems.map((problem) => ({ ...problem, message: word(problem) })), ...change.problems],
    save() {
      if (isDirty && !change.busy && problems.length === 0) {
        change.apply({ blueprint }, { onApplied: clearDraft });
      }
    },
    discard() {
      change.clear();
      clearDraft();
    },
  };
}
