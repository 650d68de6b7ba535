"use client";

import { History } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { HistoryEntry } from "@/lib/records/history";
import { recordKey } from "../addresses";
import { Problems } from "../problems";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { Notice } from "../ui/notice";
import { CommentEntry } from "./comments/comment-entry";
import { NewComment } from "./comments/new-comment";
import { useComments } from "./comments/use-comments";
import { firstLockedChange, keyOf } from "./entries";
import { interleave } from "./interleave";
import { RevertDialog, type RevertProps } from "./revert-dialog";
import { useHistory } from "./use-history";
import { VersionEntry } from "./version-entry";

function RecordTimeline(props: RevertProps): ReactNode {
  const { model, record } = props;
  const t = useTranslations("history");
  const history = useHistory(model, record);
  const comments = useComments(record);
  const { entries, models } = history;
  const [reverting, setReverting] = useState<HistoryEntry>();
  const revertible = new Set(entries.slice(1, firstLockedChange(entries, record) + 1));
  const versions = { items: entries, hasMore: history.loadMore !== undefined };
  // Comments that cannot be loaded must not hide the history.
  const hasMore = comments.log ? comments.log.next !== null : comments.problems.length === 0;
  const shown = interleave(versions, { items: comments.log?.items ?? [], hasMore });
  const problems = history.problems.length > 0 ? history.problems : comments.problems;
  const loadMore = (): void => {
    history.loadMore?.();
    if (hasMore || !comments.log) comments.loadMore();
  };
  const isWhole = !versions.hasMore && comments.log?.next === null;
  // A native record keeps its id when it changes its subtype.
  const draftKey = model.table ? recordKey(record) : `/${record.id}`;
  return (
    <>
      <NewComment {...{ comments, draftKey }} />
      {model.table && <Notice tone="info">{t("onlyHere")}</Notice>}
      {shown.length === 0 && isWhole && (
        <EmptyState icon={History} title={t("empty")} body={t("emptyBody")} />
      )}
      <ol>
        {shown.map((entry) =>
          "text" in entry ? (
            <CommentEntry key={entry.id} comment={entry} comments={comments} />
          ) : (
            <VersionEntry
              key={keyOf(entry)}
              {...{ entry, record, model, models }}
              onRevert={entry.revertible && revertible.has(entry) ? () => setReverting(entry) : undefined}
            />
          ),
        )}
      </ol>
      <Problems problems={problems} />
      {!isWhole &&
        (shown.length > 0 || problems.length > 0 ? (
          <Button busy={history.busy || comments.busy} onClick={loadMore}>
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

/** A record's comments and versions, newest first. It follows what others write and save. */
export default function Timeline(props: RevertProps): ReactNode {
  return <RecordTimeline key={recordKey(props.record)} {...props} />;
}
