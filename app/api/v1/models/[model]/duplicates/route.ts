import { withLongQueryTimeout } from "@/lib/db/allowance";
import { flagSchema, keysSchema, listParameters, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { findDuplicates } from "@/lib/records/merge/duplicates";

const { filter, search, cursor, limit } = listParameters;

const parameters = { filter, search, cursor, limit, by: keysSchema.optional(), similar: flagSchema };

export const GET = route<{ model: string }>(async ({ request, params, actor }) => {
  const asked = readQuery(request, parameters);
  return json(await withLongQueryTimeout(() => findDuplicates(actor, params.model, asked)));
});
