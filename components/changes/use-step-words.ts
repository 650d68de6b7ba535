import { useTranslations } from "next-intl";
import type { Messages } from "@/lib/i18n/messages";
import { humanize, labelOf } from "@/lib/i18n/text";
import type { Catalog } from "@/lib/models/catalog";
import type { Step } from "@/lib/schema/steps";
import { useDesigner } from "../designer/designer-context";
import { useViewerLocale } from "../locale";

type Property = keyof Messages["changes"]["properties"];

/**
 * Words a step with labels, where the API's own message has keys. `after` knows the labels of what a plan adds.
 * What neither it nor today's definitions have goes by its humanised key.
 */
export function useStepWords(after?: Catalog): (step: Step) => string {
  const t = useTranslations("changes");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const models = [...catalog.models, ...(after?.models ?? [])];
  const roles = [...catalog.roles, ...(after?.roles ?? [])];
  const nameOf = (property: string): string => {
    const message = `properties.${property as Property}` as const;
    return t.has(message) ? t(message) : humanize(property);
  };
  return ({ action, model = "", field = "", view = "", role = "", from = "", properties = [], records }) => {
    const owners = models.filter(({ key }) => key === model);
    const found = owners.flatMap(({ fields }) => fields).find(({ key }) => key === field);
    const views = owners.flatMap((owner) => owner.views ?? []);
    const sentence = t(`steps.${action}`, {
      model: labelOf(owners[0] ?? { key: model }, locale),
      field: labelOf(found ?? { key: field }, locale),
      view: labelOf(views.find(({ key }) => key === view) ?? { key: view }, locale),
      role: labelOf(roles.find(({ key }) => key === role) ?? { key: role }, locale),
      from,
      to: field || view || model || role,
      properties: new Intl.ListFormat(locale.language).format(properties.map(nameOf)),
    });
    return records ? t("withRecords", { sentence, count: records }) : sentence;
  };
}
