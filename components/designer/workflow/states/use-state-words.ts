import { useFormatter, useTranslations } from "next-intl";
import { isolated } from "@/lib/i18n/direction";
import { labelOf } from "@/lib/i18n/text";
import type { Field } from "@/lib/models/definitions";
import type { State } from "@/lib/workflows/transitions";
import { useViewerLocale } from "../../../locale";
import type { Arrow } from "./arrows";

export interface StateWords {
  state(field: Field, state: State): string;
  /** "From Draft or Rejected to Sent". */
  arrow(field: Field, arrow: Arrow): string;
}

export function useStateWords(): StateWords {
  const t = useTranslations("workflow");
  const format = useFormatter();
  const locale = useViewerLocale();
  const state: StateWords["state"] = ({ settings }, wanted) => {
    const option = settings.options?.find(({ key }) => key === wanted);
    return option ? labelOf(option, locale) : t("noState");
  };
  return {
    state,
    arrow: (field, { from, to }) =>
      t("fromTo", {
        from: format.list(
          from.map((start) => (from.length > 1 ? isolated(state(field, start)) : state(field, start))),
          { type: "disjunction" },
        ),
        to: state(field, to),
      }),
  };
}
