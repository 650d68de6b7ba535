import { useEffect, useEffectEvent } from "react";
import type { Comment, CommentInput, Comments } from "@/lib/messages/comments";
import type { RecordData } from "@/lib/records/record";
import { recordPath } from "../../addresses";
import { useApi } from "../../api";
import { type LiveLog, useLiveLog } from "../../live/use-live-log";

export interface CommentsState extends Omit<LiveLog<Comments>, "change" | "run"> {
  add(input: CommentInput): Promise<void>;
  edit(comment: Comment, input: CommentInput): Promise<void>;
  remove(comment: Comment): Promise<void>;
  follow(following: boolean): void;
}

export function useComments(record: RecordData): CommentsState {
  const api = useApi();
  const path = `${recordPath(record)}/comments`;
  const { change, run, ...state } = useLiveLog<Comments>(path);
  const loadFirst = useEffectEvent(state.loadMore);
  useEffect(() => void loadFirst(), []);
  const without = ({ items }: Comments, { id }: Comment): Comment[] => items.filter((item) => item.id !== id);
  return {
    ...state,
    async add(input) {
      const added = await api<Comment>("POST", path, input);
      change((old) => ({ ...old, items: [added, ...without(old, added)], following: true }));
    },
    async edit({ id }, input) {
      const edited = await api<Comment>("PATCH", `${path}/${id}`, input);
      change((old) => ({ ...old, items: old.items.map((item) => (item.id === id ? edited : item)) }));
    },
    async remove(comment) {
      await api("DELETE", `${path}/${comment.id}`);
      change((old) => ({ ...old, items: without(old, comment) }));
    },
    follow: (following) =>
      run(async () => {
        await api(following ? "PUT" : "DELETE", `${recordPath(record)}/follow`);
        change((old) => ({ ...old, following }));
      }),
  };
}
