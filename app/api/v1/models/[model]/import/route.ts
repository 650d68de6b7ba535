import { answerImport, importQuery } from "@/lib/http/import";
import { keysSchema, readQuery } from "@/lib/http/query";
import { route } from "@/lib/http/route";

export const POST = route<{ model: string }>(async (call) =>
  answerImport(call, {
    ...readQuery(call.request, { ...importQuery, match: keysSchema.optional() }),
    ...call.params,
  }),
);
