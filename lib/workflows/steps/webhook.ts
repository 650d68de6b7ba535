import { limits } from "../../limits";
import { isKey } from "../../models/keys";
import type { WebhookStep } from "../../models/steps";
import type { StepType } from "./step-type";

/** Sends the record to an endpoint. Endpoints are not in the blueprint, so the key may name one that this site lacks. */
export const webhookStep: StepType<WebhookStep> = {
  properties: [],
  sends: true,

  read(entry) {
    const endpoint = entry.plain("webhook");
    if (endpoint !== undefined && isKey(endpoint)) return { type: "webhook", endpoint };
    return void entry.report("webhook", "expected_key", { max: limits.keyLength });
  },

  export: ({ endpoint }) => ({ webhook: endpoint }),

  formulas: () => [],

  check: (step) => async (batch) => batch.sendWebhook(step, await batch.find()),
};
