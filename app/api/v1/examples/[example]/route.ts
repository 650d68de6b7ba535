import { exampleNamed } from "@/examples";
import { requireAdministrator } from "@/lib/access/actor";
import { withoutAllowance } from "@/lib/db/allowance";
import { readQuery } from "@/lib/http/query";
import { noContent } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { loadExample } from "@/lib/schema/example";

export const POST = route<{ example: string }>(async ({ request, params, actor }) => {
  requireAdministrator(actor);
  // It has no dry run, and must not pass over a request for one.
  readQuery(request, {});
  await withoutAllowance(() => loadExample(actor, exampleNamed(params.example)));
  return noContent();
});
