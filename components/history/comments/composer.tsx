"use client";

import { useTranslations } from "next-intl";
import { type KeyboardEvent, type ReactNode, use, useId, useRef, useState } from "react";
import { flushSync } from "react-dom";
import type { CommentInput } from "@/lib/messages/comments";
import type { RecordData } from "@/lib/records/record";
import { Problems } from "../../problems";
import { FrameContext } from "../../shell/frame";
import { Button } from "../../ui/button";
import { Textarea } from "../../ui/controls";
import { useAction } from "../../use-action";
import { type Draft, keepDraft, NO_DRAFT, readDraft, toInput } from "./draft";
import { useCandidates } from "./use-candidates";

/** What has been typed of a name, just before the caret. */
const MENTION = /(?<=^|[\s(])@([^\s@]{0,50})$/;

interface ComposerProps {
  /** Names the draft. */
  draftKey: string;
  /** The comment that is being edited. */
  edited?: Draft;
  onSend(input: CommentInput): Promise<void>;
  onClose?(): void;
  /** Stands opposite the buttons. */
  children?: ReactNode;
}

export function Composer({ draftKey, edited, onSend, onClose, children }: ComposerProps): ReactNode {
  const t = useTranslations("comments");
  const common = useTranslations("common");
  const canMention = use(FrameContext).models.some(({ key }) => key === "user");
  const [listId, input] = [useId(), useRef<HTMLTextAreaElement>(null)];
  const { busy, problems, run } = useAction();
  const [draft, setDraft] = useState(() => readDraft(draftKey) ?? edited ?? NO_DRAFT);
  // Undefined while the list of users is dismissed.
  const [caret, setCaret] = useState<number>();
  const [place, setPlace] = useState(0);
  const typed = canMention && caret !== undefined ? MENTION.exec(draft.text.slice(0, caret)) : null;
  const { users, isFresh } = useCandidates(typed?.[1]);
  const highlighted = users[place] ?? users[0];

  const write = (next: Draft | undefined): void => {
    setDraft(next ?? NO_DRAFT);
    keepDraft(draftKey, next);
  };
  const close = (): void => {
    write(undefined);
    onClose?.();
  };
  const send = (): void => {
    if (!busy && draft.text.trim()) void run(() => onSend(toInput(draft)).then(close));
  };
  const pick = ({ id, model, title }: RecordData): void => {
    const before = `${draft.text.slice(0, typed?.index)}@${title} `;
    const mentioned = [...draft.mentioned, { id, model, title }];
    flushSync(() => write({ text: before + draft.text.slice(caret), mentioned }));
    input.current?.setSelectionRange(before.length, before.length);
    setCaret(undefined);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const { key } = event;
    if (event.nativeEvent.isComposing) return;
    if (key === "Enter" && (event.ctrlKey || event.metaKey)) send();
    else if (!highlighted) return;
    else if (key === "ArrowDown") setPlace((place + 1) % users.length);
    else if (key === "ArrowUp") setPlace((place + users.length - 1) % users.length);
    else if (key === "Escape") setCaret(undefined);
    else if (key !== "Enter" && key !== "Tab") return;
    // The list of an earlier search could mention the wrong user.
    else if (isFresh) pick(highlighted);
    event.preventDefault();
    event.stopPropagation();
  };

  return (
    <div className="space-y-2">
      <div className="relative">
        <Textarea
          ref={input}
          dir={draft.text ? "auto" : undefined}
          autoFocus={edited !== undefined}
          aria-label={t(edited ? "editLabel" : "write")}
          placeholder={t(canMention ? "placeholder" : "write")}
          aria-autocomplete="list"
          aria-controls={highlighted && listId}
          aria-activedescendant={highlighted && `${listId}-${highlighted.id}`}
          className="min-h-14"
          readOnly={busy}
          value={draft.text}
          onChange={({ target }) => {
            write({ ...draft, text: target.value });
            setCaret(target.selectionStart);
            setPlace(0);
          }}
          onSelect={({ currentTarget }) => setCaret((old) => old && currentTarget.selectionStart)}
          onBlur={() => setCaret(undefined)}
          onKeyDown={onKeyDown}
        />
        {highlighted && (
          <ul
            id={listId}
            role="listbox"
            aria-label={t("users")}
            aria-busy={!isFresh}
            className="floating absolute inset-x-0 top-full z-10 mt-1 p-1"
            // The text keeps the focus.
            onMouseDown={(event) => event.preventDefault()}
          >
            {users.map((user) => (
              <li
                key={user.id}
                id={`${listId}-${user.id}`}
                role="option"
                aria-selected={user === highlighted}
                className="menu-item hover:bg-hover aria-selected:bg-hover"
                onClick={() => pick(user)}
              >
                <bdi className="max-w-full shrink-0 truncate">{user.title}</bdi>
                <span className="truncate text-xs text-muted">{String(user.values.email ?? "")}</span>
              </li>
            ))}
          </ul>
        )}
      </div>
      <Problems problems={problems} />
      <div className="flex flex-wrap items-center justify-end gap-2">
        {children}
        {onClose && <Button onClick={close}>{common("cancel")}</Button>}
        <Button
          variant={draft.text.trim() ? "primary" : "secondary"}
          busy={busy}
          onClick={() => (draft.text.trim() ? send() : input.current?.focus())}
        >
          {t(edited ? "update" : "send")}
        </Button>
      </div>
    </div>
  );
}
