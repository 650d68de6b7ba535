import { useTranslations } from "next-intl";
import { labelOf } from "@/lib/i18n/text";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { FieldBlueprint } from "@/lib/schema/blueprint";
import { useViewerLocale } from "../../locale";
import { useVocabulary } from "../formula/use-vocabulary";

/** An action's inputs as the builders offer them, also before they are saved. */
export function useInputVariables(inputs: FieldBlueprint[]): FieldView[] {
  const t = useTranslations("workflow.inputs");
  const locale = useViewerLocale();
  const vocabulary = useVocabulary();
  return inputs.map((input) => {
    const options = input.options
      ?.filter(({ key }) => key)
      .map((option) => ({ ...option, slot: option.key }));
    return {
      ...{ id: 0, key: `$input.${input.key}`, type: input.type, valueType: input.type },
      ...{ required: false, readOnly: true, derived: false, narrowedBy: [] },
      label: t("answer", { label: labelOf(input, locale) }),
      settings: options ? { options } : { percent: input.percent },
      targets: (typeof input.to === "string" && vocabulary(input.to)?.self.targets) || [],
    } as FieldView;
  });
}
