"use client";

import { RotateCcw, Trash2 } from "lucide-react";
import dynamic from "next/dynamic";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { parseAsString, useQueryStates } from "nuqs";
import { type ReactNode, use, useState, useTransition } from "react";
import type { RecordLink, WordedProblem } from "@/lib/problems";
import type { ModelSummary } from "@/lib/records/describe/model-summary";
import type { Trash, TrashItem } from "@/lib/records/operations/trash";
import { recordAddress, recordKey, recordPath } from "../addresses";
import { problemsOf, useApi } from "../api";
import { Withheld } from "../fields/withheld";
import { Moment } from "../moment";
import { FrameContext } from "../shell/frame";
import { ScreenHeader } from "../shell/screen-header";
import { Button, IconButton } from "../ui/button";
import { Select } from "../ui/controls";
import { EmptyState } from "../ui/empty-state";
import { ForwardPager } from "../ui/forward-pager";
import { ProgressBar } from "../ui/progress-bar";
import { retryImport } from "../ui/retry-import";
import { PlainTable } from "../ui/plain-table";
import { toast } from "../ui/toast";
import { EraseDialog } from "./erase-dialog";

const RestoreDialog = dynamic(() => retryImport(() => import("./restore-dialog")), { loading: () => null });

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
  // A row stays busy until it has left the list.
  const [restoring, setRestoring] = useState<TrashItem[]>([]);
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
  const restore = async (record: TrashItem): Promise<void> => {
    setRestoring((others) => [...others, record]);
    try {
      onRestored(await api<RecordLink>("POST", `${recordPath(record)}/restore`));
    } catch (error) {
      setRestoring((others) => others.filter((other) => other !== record));
      setRefusal({ record, refused: problemsOf(error) });
    }
  };

  const row = (item: TrashItem) => {
    const label = models.find(({ key }) => key === item.model)?.label;
    const cells = {
      record: (
        <div className="truncate py-1.5">
          <a href={lastSeen(item)} className="rounded-xs font-medium -outline-offset-2 hover:underline">
            {item.title}
          </a>
          <p className="truncate text-xs text-muted lg:hidden">
            <bdi>{label}</bdi> {"·"} <Moment at={item.at} />
          </p>
        </div>
      ),
      model: label,
      deletedAt: <Moment at={item.at} />,
      deletedBy: item.by && (item.by.title ?? <Withheld />),
    };
    const actions = (
      <div className="flex justify-end">
        <Button
          variant="ghost"
          icon={RotateCcw}
          aria-label={t("restoreOne", { title: item.title })}
          busy={restoring.some((other) => recordKey(other) === recordKey(item) && other.at === item.at)}
          // By the second click of a double click, the next row may have moved under the pointer.
          onClick={({ detail }) => detail > 1 || restore(item)}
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
    );
    return { key: recordKey(item), cells, actions };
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
          <PlainTable
            label={t("title")}
            columns={HEADINGS}
            heading={(name) => t(name)}
            rows={items.map(row)}
            actions={{ width: "w-40", style: "pe-3" }}
          />
        )}
      </div>
      <ForwardPager
        labels={{ pages: t("pages"), first: t("latest"), next: t("older") }}
        cursor={query.cursor}
        next={next}
        onTurn={(cursor) => setQuery({ cursor })}
      />
      {isLoading && <ProgressBar />}
      {refusal && (
        <RestoreDialog {...refusal} onRestored={onRestored} onClose={() => setRefusal(undefined)} />
      )}
      {erasing && <EraseDialog {...erasing} onErased={refresh} onClose={() => setErasing(undefined)} />}
    </>
  );
}
