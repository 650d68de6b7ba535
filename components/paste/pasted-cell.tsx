import clsx from "clsx";
import { ExternalLink } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useId } from "react";
import { isLongText } from "@/lib/fields/traits";
import { sameJson } from "@/lib/json";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ColumnPreview } from "@/lib/transfer/import/preview";
import type { PastedCell } from "@/lib/transfer/paste/preview";
import { recordAddress } from "../addresses";
import { fieldUi } from "../fields";
import { FieldValue } from "../fields/field-value";
import { ProblemText } from "../problems";
import { buttonStyle } from "../ui/button";
import { Input, Textarea } from "../ui/controls";

/** The value as it was read, after the one that it replaces. */
function Reading({ field, cell: { text, value, was } }: { field?: FieldView; cell: PastedCell }): ReactNode {
  if (!field || value === undefined) return <bdi className="text-muted">{text}</bdi>;
  return (
    <>
      {was !== undefined && was !== null && !sameJson(was, value) && (
        <del className="me-1.5 text-muted">
          <FieldValue field={field} value={was} />
        </del>
      )}
      <FieldValue field={field} value={value} />
    </>
  );
}

/** Records with one title can only be told apart by opening them. */
function Candidates({ cell: { candidates = [] }, onMend }: Pick<CellProps, "cell" | "onMend">): ReactNode {
  const t = useTranslations("paste");
  return candidates.map((record, index) => (
    <p key={record.id} className="flex items-center justify-between text-xs">
      <button
        type="button"
        className="link min-h-6 truncate"
        onClick={() => onMend(`${record.title} #${record.id}`)}
      >
        {t("candidate", { title: record.title, number: index + 1 })}
      </button>
      <a
        href={recordAddress(record)}
        target="_blank"
        aria-label={t("openCandidate", { title: record.title, number: index + 1 })}
        className={buttonStyle("ghost", true)}
      >
        <ExternalLink />
      </a>
    </p>
  ));
}

interface CellProps {
  cell: PastedCell;
  column: ColumnPreview;
  number: number;
  /** What the user has typed in its place. */
  mended?: string;
  /** Its row has a problem that any of its cells may cause. */
  isSuspect: boolean;
  onMend(text: string): void;
}

export function Cell({ cell, column, number, mended, isSuspect, onMend }: CellProps): ReactNode {
  const t = useTranslations();
  const noteId = useId();
  const field = column.skipped ? undefined : column.field;
  const { text, problem } = cell;
  if (!problem && mended === undefined && !(isSuspect && field)) {
    const isNumeric = field && fieldUi[field.valueType].numeric;
    return (
      <td title={text} className={clsx("truncate px-3 py-2 leading-5", isNumeric && "text-end tabular-nums")}>
        <Reading field={field} cell={cell} />
      </td>
    );
  }
  const Control = field && isLongText(field.valueType) ? Textarea : Input;
  return (
    <td className={clsx("space-y-1 p-1", problem && "bg-danger-soft")}>
      <Control
        aria-label={t("inline.cell", { field: field?.label ?? column.name, number })}
        aria-invalid={problem !== undefined}
        aria-describedby={noteId}
        dir="auto"
        value={mended ?? text}
        onChange={({ target }) => onMend(target.value)}
      />
      <p id={noteId} className={clsx("px-2 text-xs", problem ? "text-danger" : "truncate text-muted")}>
        {problem ? <ProblemText problem={problem} /> : <Reading field={field} cell={cell} />}
      </p>
      <Candidates cell={cell} onMend={onMend} />
    </td>
  );
}
