import { z } from "zod";
import { optionalText, readBody } from "@/lib/http/body";
import { formStateSchema } from "@/lib/http/changes";
import { json } from "@/lib/http/responses";
import { readingRoute } from "@/lib/http/route";
import { listChoices, listStepOptions } from "@/lib/records/forms/choices";

const question = formStateSchema.extend({
  search: optionalText,
  cursor: optionalText,
  steps: z.array(z.unknown()).optional(),
});

export const POST = readingRoute<{ model: string; field: string }>(
  async ({ request, params: { model, field }, actor }) => {
    const { steps, ...state } = await readBody(request, question);
    return json(
      steps
        ? { options: await listStepOptions(actor, model, field, state, steps) }
        : await listChoices(actor, model, field, state),
    );
  },
);
