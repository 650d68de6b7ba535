"use client";

import { ChevronRight, ChevronsLeft, RotateCcw, Trash2 } from "lucide-react";
import dynamic from "next/dynamic";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { parseAsString, useQueryStates } from "nuqs";
import { type ReactNode, use, useState, useTransition } from "react";
import type { RecordLink, WordedProblem } from "@/lib/problems";
import type { ModelSummary } from "@/lib/records/model-view";
import type { Trash, TrashItem } from "@/lib/records/trash";
import { recordAddress, recordKey, recordPath } from "../addresses";
import { problemsOf, useApi } from "../api";
import { Withheld } from "../fields/withheld";
import { Moment } from "../moment";
import { FrameContext } from "../shell/frame";
import { ScreenHeader } from "../shell/screen-header";
import { Button, IconButton } from "../ui/button";
import { Select } from "../ui/controls";
import { EmptyState } from "../ui/empty-state";
import { Link, ProgressBar } from "../ui/link";
import { patiently } from "../ui/patiently";
import { toast } from "../ui/toast";
import { EraseDialog } from "./erase-dialog";

const RestoreDialog = dynamic(() => patiently(() => import("./restore-dialog")), { loading: () => null });

const HEADINGS = [
  { name: "record", style: "ps-4" },
  { name: "model", style: "w-36 max-lg:hidden" },
  { name: "deletedAt", style: "w-44 max-lg:hidden" },
  { name: "deletedBy", style: "w-32 max-lg:hidden" },
] as const;

/** The address of a deleted record as it last was. */
function lastSeen({ model, id, at }: TrashItem): string {
  return `${recordAddress({ model, id })}?asOf=${new Date(Date.parse(at) - 1).toISOString()}`;
}

export function TrashScreen({
  trash: { items, next },
  models,
}: {
  trash: Trash;
  models: ModelSummary[];
}): ReactNode {
  const t = useTranslations("trash");
  const api = useApi();
  const router = useRouter();
  const { isAdministrator } = use(FrameContext);
  const [isLoading, startTransition] = useTransition();
  const [query, setQuery] = useQueryStates(
    { model: parseAsString, cursor: parseAsString },
    { shallow: false, history: "push", startTransition },
  );
  const [refusal, setRefusal] = useState<{ record: RecordLink; refused: WordedProblem[] }>();
  const [erasing, setErasing] = useState<{ record?: RecordLink }>();

  const refresh = (): void => {
    setRefusal(undefined);
    setErasing(undefined);
    startTransition(() => router.refresh());
  };
  const onRestored = ({ model, id, title }: RecordLink): void => {
    toast(t("restored", { title }), {
      label: t("open"),
      run: () => router.push(recordAddress({ model, id })),
    });
    refresh();
  };
  const restore = (record: RecordLink): Promise<void> =>
    api<RecordLink>("POST", `${recordPath(record)}/restore`).then(onRestored, (error) =>
      setRefusal({ record, refused: problemsOf(error) }),
    );

  const row = (item: TrashItem): ReactNode => {
    const label = models.find(({ key }) => key === item.model)?.label;
    const contents = [
      <div key="title" className="truncate py-1.5">
        <Link href={lastSeen(item)} className="rounded-xs font-medium -outline-offset-2 hover:underline">
          {item.title}
        </Link>
        <p className="truncate text-xs text-muted lg:hidden">
          <bdi>{label}</bdi> {"·"} <Moment at={item.at} />
        </p>
      </div>,
      label,
      <Moment key="at" at={item.at} />,
      item.by && (item.by.title ?? <Withheld key="by" />),
    ];
    return (
      <tr key={recordKey(item)} className="hover:bg-panel">
        {HEADINGS.map(({ name, style }, index) => (
          <td key={name} className={`h-10 truncate border-b px-3 ${style}`}>
            {contents[index]}
          </td>
        ))}
        <td className="border-b pe-3">
          <div className="flex justify-end">
            <Button
              variant="ghost"
              icon={RotateCcw}
              aria-label={t("restoreOne", { title: item.title })}
              onClick={() => restore(item)}
            >
              {t("restore")}
            </Button>
            {isAdministrator && (
              <IconButton
                icon={Trash2}
                label={t("eraseOne", { title: item.title })}
                onClick={() => setErasing({ record: item })}
              />
            )}
          </div>
        </td>
      </tr>
    );
  };
  return (
    <>
      <ScreenHeader title={t("title")}>
        <Select
          aria-label={t("model")}
          className="w-44 max-sm:w-32"
          value={query.model ?? ""}
          onChange={({ target }) => setQuery({ model: target.value || null, cursor: null })}
        >
          <option value="">{t("allModels")}</option>
          {models.map(({ key, plural }) => (
            <option key={key} value={key}>
              {plural}
            </option>
          ))}
        </Select>
        {isAdministrator && items.length > 0 && !query.model && (
          <Button onClick={() => setErasing({})}>{t("emptyIt")}</Button>
        )}
      </ScreenHeader>
      <div className="flex-1 overflow-auto">
        {items.length === 0 ? (
          <EmptyState
            icon={Trash2}
            title={t(query.model || query.cursor ? "nothingHere" : "nothing")}
            body={t("nothingBody")}
          />
        ) : (
          <table aria-label={t("title")} className="w-full table-fixed border-separate border-spacing-0">
            <thead>
              <tr className="*:sticky *:top-0 *:h-9 *:border-b *:bg-panel">
                {HEADINGS.map(({ name, style }) => (
                  <th key={name} scope="col" className={`px-3 text-start font-medium text-muted ${style}`}>
                    {t(name)}
                  </th>
                ))}
                <td className="w-40" />
              </tr>
            </thead>
            <tbody>{items.map(row)}</tbody>
          </table>
        )}
      </div>
      {(next || query.cursor) && (
        <nav
          aria-label={t("pages")}
          className="flex h-11.25 shrink-0 items-center justify-end border-t px-4 *:rtl:rotate-180"
        >
          <IconButton
            icon={ChevronsLeft}
            label={t("latest")}
            disabled={!query.cursor}
            onClick={() => setQuery({ cursor: null })}
          />
          <IconButton
            icon={ChevronRight}
            label={t("older")}
            disabled={!next}
            onClick={() => setQuery({ cursor: next })}
          />
        </nav>
      )}
      {isLoading && <ProgressBar />}
      {refusal && (
        <RestoreDialog {...refusal} onRestored={onRestored} onClose={() => setRefusal(undefined)} />
      )}
      {erasing && <EraseDialog {...erasing} onErased={refresh} onClose={() => setErasing(undefined)} />}
    </>
  );
}
