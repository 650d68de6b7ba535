import { Calendar, CalendarClock, Clock } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useRef } from "react";
import { fieldTypes } from "@/lib/fields";
import { localDateAndTime } from "@/lib/fields/datetime";
import { InvalidValue } from "@/lib/fields/field-type";
import { kindOf } from "@/lib/fields/traits";
import { dayToText, timeOfDayToText } from "@/lib/i18n/dates";
import type { Locale } from "@/lib/i18n/locale";
import { useViewerLocale } from "../locale";
import { IconButton } from "../ui/button";
import { TextBox } from "./basics";
import { type FieldUi, type InputProps, rangeFilters } from "./field-ui";

function toPickerValue(type: "date" | "datetime", text: string, locale: Locale): string {
  try {
    const value = String(fieldTypes[type].fromText(text, {}, locale));
    return type === "date" ? value : localDateAndTime(value, locale.timeZone).join("T").slice(0, 16);
  } catch (error) {
    if (error instanceof InvalidValue) return "";
    throw error;
  }
}

/** A text input, because a native date input follows the browser's language. A hidden native one provides the picker. */
function CalendarInput(props: InputProps<string>): ReactNode {
  const t = useTranslations("inputs");
  const locale = useViewerLocale();
  const picker = useRef<HTMLInputElement>(null);
  const type = kindOf(props.field.valueType) === "date" ? "date" : "datetime";
  const pattern = dayToText(`${t("year")}-${t("month")}-${t("day")}`, locale);
  const pick = (picked: string): void => {
    const [day, time] = picked.split("T");
    props.onChange(
      [day && dayToText(day, locale), time && timeOfDayToText(time, locale)].filter(Boolean).join(" "),
    );
  };
  return (
    <div className="relative">
      <TextBox
        {...props}
        isAdorned
        className="pe-9 tabular-nums"
        placeholder={type === "date" ? pattern : `${pattern} ${t("clock")}`}
      />
      <input
        ref={picker}
        type={type === "date" ? "date" : "datetime-local"}
        tabIndex={-1}
        className="invisible absolute inset-0 w-full"
        value={toPickerValue(type, props.value, locale)}
        onChange={({ target }) => pick(target.value)}
      />
      <IconButton
        icon={Calendar}
        label={t("openCalendar")}
        disabled={props.control.disabled}
        className="absolute inset-e-0 top-0 hover:bg-transparent"
        onClick={() => picker.current?.showPicker()}
      />
    </div>
  );
}

function TimeInput(props: InputProps<string>): ReactNode {
  return <TextBox {...props} className="tabular-nums" placeholder={useTranslations("inputs")("clock")} />;
}

export const date: FieldUi<string> = {
  icon: Calendar,
  Input: CalendarInput,
  filters: ["within", ...rangeFilters],
  chronological: true,
};

export const datetime: FieldUi<string> = {
  ...date,
  icon: CalendarClock,
  rounded: (instant) => instant.replace(/\.\d+/, ".000"),
  filters: ["within", "atLeast", "greater", "less", "atMost", "is", "isNot"],
};

export const time: FieldUi<string> = { ...date, icon: Clock, Input: TimeInput, filters: rangeFilters };
