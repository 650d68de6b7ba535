"use client";

import clsx from "clsx";
import { Lock, PanelRightOpen, Pencil } from "lucide-react";
import { useTranslations } from "next-intl";
import { memo, type MouseEvent, type PointerEvent, type ReactNode, useId, useState } from "react";
import { fieldTypes } from "@/lib/fields";
import type { Locale } from "@/lib/i18n/locale";
import { sameJson } from "@/lib/json";
import type { FieldView } from "@/lib/records/describe/field-view";
import { inCurrencyOf, type RecordData, valueOf } from "@/lib/records/record";
import { recordAddress } from "../../../addresses";
import { fieldUi } from "../../../fields";
import { FieldValue } from "../../../fields/field-value";
import { Withheld } from "../../../fields/withheld";
import { useViewerLocale } from "../../../locale";
import { Badge } from "../../../ui/badge";
import { useRecordPanel } from "../../controller/use-record-panel";
import type { RecordTableProps } from "./table-props";
import { Tick } from "./tick";
import { isNumeric } from "./use-table-columns";

const NO_CELL = -1;

interface BodyRowProps extends Pick<RecordTableProps, "asOf" | "editorFor" | "action"> {
  record: RecordData;
  /** One for each column. A column without one shows the title. */
  fields: (FieldView | undefined)[];
  isTicked: boolean;
  /** Given where rows can be ticked. */
  tickLabel?: string;
  onTick(id: string, withShift: boolean): void;
  /** Whether its record can open beside the table. */
  hasPanel: boolean;
  /** While the panel is open, the row's link leads there. */
  panelAddress?: string;
  isInPanel: boolean;
}

function EditButton({
  field,
  hasTick,
  isSecond,
  onEdit,
}: {
  field?: FieldView;
  hasTick: boolean;
  /** The link to the panel stands at the end of its cell. */
  isSecond: boolean;
  onEdit(cell: HTMLElement): void;
}): ReactNode {
  const t = useTranslations("list");
  return (
    <button
      type="button"
      tabIndex={-1}
      aria-label={t("editCell")}
      title={t("editCell")}
      className={clsx(
        "absolute top-1.5 grid size-6 place-items-center rounded-md border bg-raised text-muted hover:text-ink",
        isSecond && "lg:me-7",
        !isNumeric(field) ? "inset-e-1" : ["rtl:inset-e-1", hasTick ? "ltr:inset-s-10" : "ltr:inset-s-1"],
      )}
      onClick={({ currentTarget }) => onEdit(currentTarget.parentElement as HTMLElement)}
    >
      <Pencil className="size-3.5" />
    </button>
  );
}

function PanelLink({ id }: { id: string }): ReactNode {
  const t = useTranslations("list");
  const panel = useRecordPanel();
  return (
    <a
      href={panel.addressOf(id)}
      tabIndex={-1}
      aria-label={t("openInPanel")}
      title={t("openInPanel")}
      className="absolute inset-e-1 top-1.5 grid size-6 place-items-center rounded-md border bg-raised text-muted hover:text-ink max-lg:hidden"
    >
      <PanelRightOpen className="size-3.5" />
    </a>
  );
}

function AsDraft({ id, children }: { id: string; children: ReactNode }): ReactNode {
  const t = useTranslations("list");
  return (
    <span id={id} className="flex items-center gap-2 ltr:in-[.numeric]:justify-end">
      {children}
      <span className="shrink-0">
        <Badge color="yellow">{t("draft")}</Badge>
      </span>
    </span>
  );
}

function AsLocked({ message, children }: { message: string; children: ReactNode }): ReactNode {
  const t = useTranslations("list");
  return (
    <span className="flex items-center gap-1.5 ltr:in-[.numeric]:justify-end">
      {children}
      <span role="img" aria-label={t("locked")} title={message} className="shrink-0 text-faint">
        <Lock className="size-3" />
      </span>
    </span>
  );
}

/** A click anywhere in a row follows its first link, unless it was on a control or selected some text. */
function openRow({ target, currentTarget, ctrlKey, metaKey }: MouseEvent<HTMLElement>): void {
  if ((target as Element).closest("a, button, label") || getSelection()?.toString()) return;
  currentTarget
    .querySelector("a")
    ?.dispatchEvent(new window.MouseEvent("click", { bubbles: true, cancelable: true, ctrlKey, metaKey }));
}

/** Most values are plain text, and are spared the components that `FieldValue` would put round them. */
function contentOf(
  { title, values, access, currencies, formatted }: RecordData,
  field: FieldView | undefined,
  locale: Locale,
): ReactNode {
  if (!field) return title;
  if (access?.hidden.includes(field.key)) return <Withheld />;
  const value = valueOf(values, field.key);
  if (value === undefined || value === null) {
    return value === null && <FieldValue field={field} value={value} />;
  }
  const text = formatted && valueOf(formatted, field.key);
  if (text !== undefined) return text;
  const { Cell } = fieldUi[field.valueType];
  return Cell ? (
    <Cell field={field} value={value} />
  ) : (
    fieldTypes[field.valueType].format(value, inCurrencyOf({ currencies }, field).settings, locale)
  );
}

/** A page has hundreds of cells, so they have no state or words of their own, and `record-rows` styles them. */
function Row({
  record,
  fields,
  asOf,
  isTicked,
  tickLabel,
  onTick,
  hasPanel,
  panelAddress,
  isInPanel,
  editorFor,
  action,
}: BodyRowProps): ReactNode {
  const locale = useViewerLocale();
  // For its first value, which names its cell without the tick.
  const nameId = useId();
  // Undefined until a mouse has been over the row.
  const [pointedAt, setPointedAt] = useState<number>();
  const pointedField = fields[pointedAt ?? NO_CELL];
  const onEdit = pointedField && editorFor?.(record, pointedField);
  const point = ({ pointerType, target }: PointerEvent): void => {
    if (pointerType !== "touch") setPointedAt((target as Element).closest("td")?.cellIndex ?? NO_CELL);
  };
  // It would cover the end of a number.
  const offersPanel =
    hasPanel && !panelAddress && (pointedAt ?? NO_CELL) !== NO_CELL && !isNumeric(fields[0]);
  const tick = tickLabel !== undefined && (
    <Tick label={tickLabel} checked={isTicked} onToggle={(withShift) => onTick(record.id, withShift)} />
  );
  const link = (
    <a
      id={record.draft ? undefined : nameId}
      href={panelAddress ?? `${recordAddress(record)}${asOf ? `?asOf=${asOf}` : ""}`}
      className="opener"
      suppressHydrationWarning
    >
      {contentOf(record, fields[0], locale)}
    </a>
  );
  const marked = record.locked ? <AsLocked message={record.locked.message}>{link}</AsLocked> : link;
  const opener = record.draft ? <AsDraft id={nameId}>{marked}</AsDraft> : marked;
  const inCell = (index: number): ReactNode => {
    const field = fields[index];
    const button = index === pointedAt && onEdit && (
      <EditButton
        field={field}
        hasTick={index === 0 && Boolean(tick)}
        isSecond={index === 0 && Boolean(offersPanel)}
        onEdit={onEdit}
      />
    );
    if (index === 0) {
      return (
        <>
          {tick}
          {opener}
          {offersPanel && <PanelLink id={record.id} />}
          {button}
        </>
      );
    }
    const content = contentOf(record, field, locale);
    // An only child is much the quickest to draw. Going back to one would replace text that may be selected.
    return pointedAt === undefined ? (
      content
    ) : (
      <>
        {content}
        {button}
      </>
    );
  };
  return (
    <tr
      data-record={record.id}
      className={isTicked ? "ticked" : undefined}
      aria-current={isInPanel || undefined}
      onClick={openRow}
      onPointerOver={point}
      onPointerLeave={() => pointedAt === undefined || setPointedAt(NO_CELL)}
    >
      {fields.map((field, index) => (
        <td
          key={field?.key ?? ""}
          aria-labelledby={index === 0 && tick ? nameId : undefined}
          className={isNumeric(field) ? "numeric" : undefined}
          // Node and the browser may carry different editions of the locale data.
          suppressHydrationWarning
        >
          {inCell(index)}
        </td>
      ))}
      {action && (
        <td className="sticky inset-e-0 overflow-visible bg-page ps-0 pe-1 text-end">{action(record)}</td>
      )}
    </tr>
  );
}

/** Each answer from the server has new objects, also for the records that have not changed. */
export const BodyRow = memo(Row, (old, next) =>
  (Object.keys(next) as (keyof BodyRowProps)[]).every(
    (name) => old[name] === next[name] || (name === "record" && sameJson(old.record, next.record)),
  ),
);
