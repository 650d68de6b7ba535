import { Check, SquareCheck, X } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { Checkbox, Select } from "../ui/controls";
import type { CellProps, FieldUi, InputProps } from "./field-ui";

/** A checkbox has no way to say "not decided", so only a required field gets one. */
function BooleanInput({ field, value, onChange, control }: InputProps<string>): ReactNode {
  const t = useTranslations("common");
  if (field.required) {
    return (
      <div className="flex h-8 items-center">
        <Checkbox
          {...control}
          aria-required={undefined}
          checked={value === "true"}
          onChange={({ target }) => onChange(String(target.checked))}
        />
      </div>
    );
  }
  return (
    <Select {...control} value={value} onChange={({ target }) => onChange(target.value)}>
      <option value="" aria-label={t("empty")} />
      <option value="true">{t("yes")}</option>
      <option value="false">{t("no")}</option>
    </Select>
  );
}

function BooleanCell({ value }: CellProps<boolean>): ReactNode {
  const t = useTranslations("common");
  return (
    <>
      {value ? <Check className="inline text-success" /> : <X className="inline text-faint" />}
      <span className="sr-only">{t(value ? "yes" : "no")}</span>
    </>
  );
}

export const boolean: FieldUi<boolean> = {
  icon: SquareCheck,
  Input: BooleanInput,
  Cell: BooleanCell,
  // "Is not Yes" also finds those that are undecided.
  filters: ["is", "isNot"],
  faceted: true,
  startsAs: false,
};
