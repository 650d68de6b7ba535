import { z } from "zod";
import { answerImport, importQuery } from "@/lib/http/import";
import { keysSchema, readQuery } from "@/lib/http/query";
import { route } from "@/lib/http/route";

const parameters = {
  ...importQuery,
  model: z.string(),
  label: z.string().optional(),
  match: keysSchema.optional(),
};

export const POST = route(async (call) =>
  answerImport(call, { ...readQuery(call.request, parameters), isNew: true }),
);
