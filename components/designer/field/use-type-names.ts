import { useTranslations } from "next-intl";
import type { FieldTypeName } from "@/lib/fields";
import { labelOf } from "@/lib/i18n/text";
import { useViewerLocale } from "../../locale";
import { useDesigner } from "../designer-context";

/** A built-in type, or one of the configuration file's with its base. */
export interface TypeChoice {
  type: FieldTypeName;
  customType?: string;
}

interface TypeNames {
  /** The custom types that build on any of these. */
  customAmong(bases: readonly FieldTypeName[]): TypeChoice[];
  nameOf(choice: TypeChoice): string;
  lineOf(choice: TypeChoice): string;
}

export function useTypeNames(): TypeNames {
  const t = useTranslations();
  const locale = useViewerLocale();
  const { types } = useDesigner().code;
  const find = ({ type, customType }: TypeChoice) =>
    types.find(({ key, base }) => key === customType && base === type);
  return {
    customAmong: (bases) =>
      types.flatMap(({ key, base }) =>
        bases.filter((type) => type === base).map((type) => ({ type, customType: key })),
      ),
    nameOf: (choice) =>
      choice.customType
        ? labelOf(find(choice) ?? { key: choice.customType }, locale)
        : t(`types.${choice.type}.name`),
    lineOf(choice) {
      if (!choice.customType) return t(`types.${choice.type}.line`);
      return find(choice)
        ? t("extensions.typeLine", { base: t(`types.${choice.type}.name`) })
        : t("extensions.typeMissing");
    },
  };
}
