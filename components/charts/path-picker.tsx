import { Ban } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { FieldTypeName } from "@/lib/fields";
import type { FieldView } from "@/lib/records/describe/field-view";
import { endOf, type Path } from "../conditions/condition";
import { MenuPicker } from "../conditions/menu-picker";
import { parsed, readPath } from "../conditions/read-path";
import type { Scope } from "../conditions/scope";
import { usePathMenu } from "../conditions/use-path-menu";
import { useWords } from "../conditions/use-words";
import { writePath } from "../conditions/write-condition";

interface PathPickerProps {
  /** Absent while it loads. */
  scope?: Scope;
  /** The list's own, which name the value meanwhile. */
  fields: FieldView[];
  label: string;
  value?: string;
  accepts(type: FieldTypeName): boolean;
  onPick(path: string, end: FieldView): void;
  /** Without it, something must be picked. */
  onClear?(): void;
  children?: ReactNode;
}

function pathIn(scope: Scope | undefined, text: string | undefined): Path | undefined {
  return scope && text ? readPath(text, parsed(text), scope) : undefined;
}

export function fieldAt(scope: Scope | undefined, text: string | undefined): FieldView | undefined {
  return pathIn(scope, text)?.at(-1);
}

/** A stored chart follows references to one model, and ends with a field or a system field. */
function canBeStored(path: Path): boolean {
  const isField = ({ id }: FieldView): boolean => id !== 0;
  const end = endOf(path);
  return (
    path.slice(0, -1).every((step) => isField(step) && step.targets.length === 1) &&
    (isField(end) || (end.key.startsWith("_") && end.key !== "_id"))
  );
}

const NOTHING: Scope = { vocabulary: () => undefined, subject: "" };

/** Picks a field, or one that is reached through references. */
export function PathPicker(props: PathPickerProps): ReactNode {
  const { scope, fields, label, value, accepts, onPick, onClear, children } = props;
  const t = useTranslations("charts");
  const words = useWords();
  const menuOf = usePathMenu(scope ?? NOTHING);
  const path = pathIn(scope, value);
  const meanwhile = fields.find(({ key }) => key === value)?.label ?? (scope ? value : "…");
  const text = !value ? t("noSplit") : path ? words.path(path) : meanwhile;
  const clearing = { id: "", label: t("noSplit"), icon: Ban, pick: onClear };
  return (
    <div className="flex min-w-0 items-center gap-2">
      <span aria-hidden className="shrink-0 text-muted">
        {label}
      </span>
      <MenuPicker
        label={label}
        text={text ?? ""}
        isMuted={!value}
        menu={() => [
          { items: onClear && value ? [clearing] : [] },
          ...menuOf({
            accepts: (one) => canBeStored(one) && accepts(endOf(one).valueType),
            onPick: (one) => onPick(writePath(one), endOf(one)),
          }),
        ]}
      />
      {children}
    </div>
  );
}
