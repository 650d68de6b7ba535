"use client";

import { History } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { HistoryEntry } from "@/lib/records/history";
import { Problems } from "../problems";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { Notice } from "../ui/notice";
import { firstLockedChange, keyOf } from "./entries";
import { RevertDialog, type RevertProps } from "./revert-dialog";
import { useHistory } from "./use-history";
import { VersionEntry } from "./version-entry";

/** What has happened to a record, newest first. It follows what others save. */
export default function Timeline(props: RevertProps): ReactNode {
  const { model, record } = props;
  const t = useTranslations("history");
  const history = useHistory(model, record);
  const { entries, models, busy, problems, loadMore } = history;
  const [reverting, setReverting] = useState<HistoryEntry>();
  const lockedAt = firstLockedChange(entries, record);
  return (
    <>
      {model.table && <Notice tone="info">{t("onlyHere")}</Notice>}
      {entries.length === 0 && !loadMore && (
        <EmptyState icon={History} title={t("empty")} body={t("emptyBody")} />
      )}
      <ol>
        {entries.map((entry, index) => (
          <VersionEntry
            key={keyOf(entry)}
            {...{ entry, record, model, models }}
            onRevert={
              entry.revertible && index > 0 && index <= lockedAt ? () => setReverting(entry) : undefined
            }
          />
        ))}
      </ol>
      <Problems problems={problems} />
      {loadMore &&
        (entries.length > 0 || problems.length > 0 ? (
          <Button busy={busy} onClick={loadMore}>
            {t(problems.length > 0 ? "retry" : "older")}
          </Button>
        ) : (
          <p aria-busy className="text-muted">
            {t("loading")}
          </p>
        ))}
      {reverting && (
        <RevertDialog
          {...props}
          entry={reverting}
          history={history}
          onClose={() => setReverting(undefined)}
        />
      )}
    </>
  );
}
