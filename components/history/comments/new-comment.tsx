import { Bell, BellRing } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, use } from "react";
import { FrameContext } from "../../shell/frame";
import { Button } from "../../ui/button";
import { Composer } from "./composer";
import type { CommentsState } from "./use-comments";

/** The top of a timeline: a new comment, and whether the user follows the record. */
export function NewComment({ comments, draftKey }: { comments: CommentsState; draftKey: string }): ReactNode {
  const t = useTranslations("comments");
  const { userId, isOnlyLooking } = use(FrameContext);
  const following = comments.log?.following ?? false;
  return (
    !isOnlyLooking && (
      <Composer draftKey={`${userId} ${draftKey}`} onSend={comments.add}>
        <Button
          variant={following ? "soft" : "ghost"}
          icon={following ? BellRing : Bell}
          title={t(following ? "unfollowHint" : "followHint")}
          className="me-auto"
          onClick={() => comments.follow(!following)}
        >
          {t(following ? "following" : "follow")}
        </Button>
      </Composer>
    )
  );
}
