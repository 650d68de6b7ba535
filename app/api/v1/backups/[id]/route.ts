import { backupResponse } from "@/lib/http/downloads";
import { openedByLink } from "@/lib/http/opened-link";
import { route } from "@/lib/http/route";
import { openBackup } from "@/lib/transfer/nightly/list";

// An archive holds everyone's password hashes, which would outlive a leaked key.
export const GET = openedByLink(
  route<{ id: string }>(
    async ({ request, actor, params }) => backupResponse(request, await openBackup(actor, params.id)),
    { needsSession: true },
  ),
);
