import { Coins, Hash, Timer } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { currencySymbol } from "@/lib/i18n/numbers";
import { useViewerLocale } from "../locale";
import { TextBox } from "./basics";
import { type FieldUi, type InputProps, rangeFilters } from "./field-ui";

// A text input, because a number input rounds long values and ignores the user's chosen language.
function NumberInput(props: InputProps<string>): ReactNode {
  const locale = useViewerLocale();
  const { currency, percent, min } = props.field.settings;
  const unit = percent ? "%" : currency && currencySymbol(currency, locale);
  return (
    <div className="relative">
      {/* A phone's number pad has no minus. */}
      <TextBox
        {...props}
        isAdorned
        inputMode={Number(min) >= 0 ? "decimal" : undefined}
        className={unit ? "pe-11 tabular-nums" : "tabular-nums"}
      />
      {unit && (
        <span className="pointer-events-none absolute inset-e-2.5 top-1.5 leading-5 text-muted">{unit}</span>
      )}
    </div>
  );
}

function DurationInput(props: InputProps<string>): ReactNode {
  return (
    <TextBox {...props} className="tabular-nums" placeholder={useTranslations("inputs")("durationExample")} />
  );
}

export const integer: FieldUi<unknown> = {
  icon: Hash,
  Input: NumberInput,
  filters: rangeFilters,
  numeric: true,
};

export const decimal: FieldUi<unknown> = { ...integer, icon: Coins };

export const duration: FieldUi<unknown> = { ...integer, icon: Timer, Input: DurationInput };
