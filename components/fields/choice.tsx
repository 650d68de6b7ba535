import { CircleChevronDown, ListChecks } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { labelOf } from "@/lib/i18n/text";
import { useViewerLocale } from "../locale";
import { Badge } from "../ui/badge";
import { CheckboxRow, Select } from "../ui/controls";
import type { CellProps, FieldUi, InputProps } from "./field-ui";

function OptionBadge({ field, value }: CellProps<string>): ReactNode {
  const option = field.settings.options?.find(({ key }) => key === value);
  return <Badge color={option?.color}>{labelOf(option ?? { key: value }, useViewerLocale())}</Badge>;
}

function ChoiceInput({ field, value, onChange, control }: InputProps<string>): ReactNode {
  const t = useTranslations("common");
  const locale = useViewerLocale();
  return (
    <Select {...control} value={value} onChange={({ target }) => onChange(target.value)}>
      {(!field.required || !value) && <option value="" aria-label={t("empty")} />}
      {field.settings.options?.map((option) => (
        <option key={option.key} value={option.key}>
          {labelOf(option, locale)}
        </option>
      ))}
    </Select>
  );
}

function MultiChoiceInput({ field, value, onChange, control }: InputProps<string[] | null>): ReactNode {
  const chosen = value ?? [];
  const toggle = (key: string): void => {
    const keys = chosen.includes(key) ? chosen.filter((other) => other !== key) : [...chosen, key];
    onChange(keys.length > 0 ? keys : null);
  };
  return (
    <fieldset
      id={control.id}
      aria-labelledby={control["aria-labelledby"]}
      aria-describedby={control["aria-describedby"]}
      disabled={control.disabled}
      className="-m-1 flex max-h-48 min-w-0 flex-wrap gap-x-4 overflow-y-auto p-1"
    >
      {field.settings.options?.map(({ key }, index) => (
        <CheckboxRow
          key={key}
          ref={index === 0 ? control.ref : undefined}
          checked={chosen.includes(key)}
          onChange={() => toggle(key)}
        >
          <OptionBadge field={field} value={key} />
        </CheckboxRow>
      ))}
    </fieldset>
  );
}

export const choice: FieldUi<string> = {
  icon: CircleChevronDown,
  Input: ChoiceInput,
  Cell: OptionBadge,
  filters: ["anyOf", "noneOf"],
};

export const multiChoice: FieldUi<string[], string[] | null> = {
  icon: ListChecks,
  Input: MultiChoiceInput,
  Cell: ({ field, value }) => (
    <span className="space-x-1">
      {value.map((key) => (
        <OptionBadge key={key} field={field} value={key} />
      ))}
    </span>
  ),
  filters: ["contains", "lacks"],
  holdsValue: true,
  wide: true,
};
