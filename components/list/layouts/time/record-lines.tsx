import { useTranslations } from "next-intl";
import { type ReactElement, type ReactNode, useState } from "react";
import type { Share } from "@/lib/records/calendar";
import { inCurrencyOf, type RecordData, valueOf } from "@/lib/records/record";
import { FieldValue } from "../../../fields/field-value";
import { useViewerLocale } from "../../../locale";
import { Button } from "../../../ui/button";
import { Notice } from "../../../ui/notice";
import { Popover } from "../../../ui/popover";
import { useList } from "../../controller/list-context";
import { openingAddress, RecordMarks, tellingFields } from "../shared/record-card";
import { useSubset } from "../shared/use-subset";
import { useTime } from "./time-context";
import { tintOf } from "./tint";
import { wordedDates } from "./wording";

/** A record on one line, with as many of its values as there is room for. */
export function RecordLine({ record }: { record: RecordData }): ReactNode {
  const [list, locale] = [useList(), useViewerLocale()];
  const { dating } = useTime().schedule;
  return (
    <li className="@container">
      <div className="relative flex min-h-8 items-center gap-2 rounded-md px-2 py-1 hover:bg-hover has-[[aria-current]]:bg-accent-soft">
        <span style={tintOf(list, record)} className="size-2 shrink-0 rounded-full bg-(--tint)" />
        <div className="flex min-w-0 flex-1 gap-x-3 @max-lg:flex-col @lg:items-center">
          <a
            href={openingAddress(list, record)}
            data-record={record.id}
            aria-current={list.panel.openId === record.id || undefined}
            className="truncate font-medium outline-none after:absolute after:inset-0 after:rounded-md after:outline-accent focus-visible:after:outline-2"
          >
            {record.title}
          </a>
          <bdi className="shrink-0 text-xs text-muted">{wordedDates(record.values, dating, locale)}</bdi>
        </div>
        <RecordMarks record={record} />
        {tellingFields(list, record).map((field) => (
          <span
            key={field.key}
            title={field.label}
            className="hidden w-[12%] truncate text-xs text-muted @3xl:block [&_a]:relative"
          >
            <FieldValue field={inCurrencyOf(record, field)} value={valueOf(record.values, field.key)} />
          </span>
        ))}
      </div>
    </li>
  );
}

interface SubsetProps {
  filter: string;
  /** Records with no date keep the list's order. */
  isUndated?: boolean;
  /** False if they were not all counted. The filter then cannot say when the earliest starts, so the latest come first. */
  exact?: boolean;
}

function SubsetLines({ filter, isUndated, exact = true }: SubsetProps): ReactNode {
  const t = useTranslations("calendar");
  const { start, end } = useTime().schedule.dating;
  const { records, hasMore, loadMore, isLoading, problems } = useSubset(filter, {
    fields: end ? [start, end] : [start],
    sort: isUndated ? undefined : end && !exact ? `-${start}` : start,
  });
  return (
    <>
      <ul aria-busy={isLoading} className="min-h-8">
        {records.map((record) => (
          <RecordLine key={record.id} record={record} />
        ))}
      </ul>
      {problems[0] && <Notice>{problems[0].message}</Notice>}
      {(hasMore || problems.length > 0) && (
        <Button variant="ghost" busy={isLoading} className="w-full" onClick={loadMore}>
          {t("showMore")}
        </Button>
      )}
    </>
  );
}

/** A button that lists all the records of a day or a row, a page at a time. */
export function RecordsPopover({
  label,
  children,
  ...subset
}: SubsetProps & { label: string; children: ReactElement }): ReactNode {
  const { openId } = useList().panel;
  // Opening one of them closes it.
  const [opened, setOpened] = useState<{ beside?: string }>();
  if (opened && opened.beside !== openId) setOpened(undefined);
  return (
    <Popover
      label={label}
      trigger={children}
      open={opened !== undefined}
      onOpenChange={(isOpen) => setOpened(isOpen ? { beside: openId } : undefined)}
    >
      <h2 className="mb-1 truncate text-xs font-medium text-muted">{label}</h2>
      <div className="-mx-2 -mb-1 max-h-96 overflow-y-auto p-0.5">
        <SubsetLines {...subset} />
      </div>
    </Popover>
  );
}

/** Leads to the records of a day or a row, of which `count` are not drawn, or at least that many. */
export function More({
  count,
  exact = true,
  label,
  filter,
}: Partial<Share> & { count: number; label: string }): ReactNode {
  const t = useTranslations("calendar");
  if ((count <= 0 && exact) || filter === undefined) return null;
  const long = count > 0 ? t(exact ? "more" : "moreAtLeast", { count }) : t("showMore");
  const short = count > 0 ? t(exact ? "moreShort" : "moreShortAtLeast", { count }) : "…";
  return (
    <RecordsPopover label={label} filter={filter} exact={exact}>
      <button
        type="button"
        aria-label={`${long}, ${label}`}
        className="relative h-6 max-w-full min-w-6 truncate rounded-sm px-1.5 text-start text-xs text-muted hover:bg-hover hover:text-ink"
      >
        <span className="max-sm:hidden">{long}</span>
        <span className="sm:hidden">{short}</span>
      </button>
    </RecordsPopover>
  );
}
