"use client";

import { MessageSquare } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, use, useRef, useState } from "react";
import type { Comment } from "@/lib/messages/comments";
import { Moment } from "../../moment";
import { Problems } from "../../problems";
import { FrameContext } from "../../shell/frame";
import { ConfirmDialog } from "../../ui/confirm-dialog";
import { useAction } from "../../use-action";
import { TimelineEntry } from "../timeline-entry";
import { Composer } from "./composer";
import { readDraft, splitAtMentions } from "./draft";
import type { CommentsState } from "./use-comments";

export function CommentEntry({
  comment,
  comments,
}: {
  comment: Comment;
  comments: CommentsState;
}): ReactNode {
  const t = useTranslations("comments");
  const { userId, isAdministrator, isOnlyLooking } = use(FrameContext);
  const { id, by, at, editedAt, text, mentioned } = comment;
  const [draftKey, isOwn] = [`${userId} ${id}`, by?.id === userId];
  const [isEditing, setEditing] = useState(() => readDraft(draftKey) !== undefined);
  const [isDeleting, setDeleting] = useState(false);
  const editButton = useRef<HTMLButtonElement>(null);
  const { busy, problems, run } = useAction();
  const stopEditing = (): void => {
    setEditing(false);
    editButton.current?.focus();
  };
  const details = (
    <>
      <span>
        <Moment at={at} />
        {editedAt && ` · ${t("edited")}`}
      </span>
      {(isOwn || isAdministrator) && !isOnlyLooking && (
        <span className="flex gap-3">
          {isOwn && (
            <button ref={editButton} type="button" className="link min-h-6" onClick={() => setEditing(true)}>
              {t("edit")}
            </button>
          )}
          <button type="button" className="link min-h-6" onClick={() => setDeleting(true)}>
            {t("delete")}
          </button>
        </span>
      )}
    </>
  );
  return (
    <TimelineEntry icon={MessageSquare} heading={by?.title ?? t("somebody")} details={details}>
      {isEditing ? (
        <Composer
          draftKey={draftKey}
          edited={{ text, mentioned }}
          onSend={(input) => comments.edit(comment, input)}
          onClose={stopEditing}
        />
      ) : (
        <p className="rounded-lg border bg-raised px-2.5 py-1.5 own-direction wrap-anywhere whitespace-pre-wrap">
          {splitAtMentions(comment).map((part, index) =>
            index % 2 === 0 ? (
              part
            ) : (
              <bdi key={index} className="font-medium text-accent">
                {part}
              </bdi>
            ),
          )}
        </p>
      )}
      {isDeleting && (
        <ConfirmDialog
          title={t("deleteTitle")}
          action={t("delete")}
          busy={busy}
          onConfirm={() => run(() => comments.remove(comment))}
          onClose={() => setDeleting(false)}
        >
          <p>{t("deleteBody")}</p>
          <Problems problems={problems} />
        </ConfirmDialog>
      )}
    </TimelineEntry>
  );
}
