import { Building2 } from "lucide-react";
import { useTranslations } from "next-intl";
import { labelOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import type { FieldView } from "@/lib/records/describe/field-view";
import { endOf } from "../../conditions/condition";
import type { Entry, Section } from "../../conditions/menu";
import { parsed, readPath } from "../../conditions/read-path";
import type { Scope } from "../../conditions/scope";
import { iconOf, usePathMenu } from "../../conditions/use-path-menu";
import { useWords } from "../../conditions/use-words";
import { writePath } from "../../conditions/write-condition";
import { useViewerLocale } from "../../locale";
import { useDesigner } from "../designer-context";
import { useVocabulary } from "./use-vocabulary";

export interface FieldMenu {
  menu(
    onPick: (formula: string, field: FieldView) => void,
    accepts?: (field: FieldView) => boolean,
  ): Section[];
  /** A formula in labels, and its field, if the menu could have given it. */
  describe(formula: string): { text: string; field: FieldView } | undefined;
}

/**
 * The fields that a template can show: those that the subject leads to, and those of singletons such as the company.
 * `model` is that of `$record`.
 */
export function useFieldMenu(
  subject: Model,
  model = subject,
  more?: Pick<Scope, "variables" | "offersOld">,
): FieldMenu {
  const t = useTranslations("documents.editor");
  const [vocabulary, words, locale] = [useVocabulary(), useWords(), useViewerLocale()];
  const singletons = useDesigner().catalog.models.filter((other) => other.singleton && other.id !== model.id);
  const edited = subject.id === model.id ? undefined : model.key;
  const scope = { vocabulary, subject: subject.key, edited, offersUser: true, ...more };
  const pathMenu = usePathMenu(scope);
  const shared = singletons.map((singleton) => ({
    singleton,
    fields: (vocabulary(singleton.key)?.fields ?? []).map((field) => ({
      field,
      formula: `@${singleton.key}.${field.key}`,
      text: words.path([{ ...field, label: labelOf(singleton, locale) }, field]),
    })),
  }));
  return {
    menu(onPick, accepts = () => true) {
      const others = shared.flatMap(({ singleton, fields }): Entry[] => {
        const items = fields
          .filter(({ field }) => accepts(field))
          .map(({ field, formula, text }) => ({
            id: formula,
            label: field.label,
            inFull: text,
            icon: iconOf([field]),
            pick: () => onPick(formula, field),
          }));
        const label = labelOf(singleton, locale);
        return items.length > 0
          ? [{ id: `@${singleton.key}.`, label, inFull: label, icon: Building2, menu: () => [{ items }] }]
          : [];
      });
      const [own = { items: [] }, ...rest] = pathMenu({
        accepts: (path) => accepts(endOf(path)),
        onPick: (path) => onPick(writePath(path), endOf(path)),
      });
      return [own, { title: t("siteWide"), items: others }, ...rest];
    },
    describe(formula) {
      const path = readPath(formula, parsed(formula), scope);
      if (path) return { text: words.path(path), field: endOf(path) };
      return shared.flatMap(({ fields }) => fields).find((one) => one.formula === formula);
    },
  };
}
