import type { Caller, Endpoint } from "../endpoint";
import { atLeast, bytes, exactly, integer, object, string } from "../schema";
import { link } from "../shapes";
import { modelsOpenTo } from "./any-model";

export function documentEndpoints(caller: Caller): Endpoint[] {
  const choices = modelsOpenTo(caller, "read");
  return [
    {
      id: "printDocument",
      route: "GET /models/{model}/records/{id}/documents/{key}",
      choices,
      parameters: ["documentFormat"],
      answers: { 200: { media: { "application/pdf": bytes, "text/html": string } } },
    },
    {
      id: "previewDocument",
      route: "POST /models/{model}/document-preview",
      when: caller.rights.areFull,
      choices,
      storesNothing: true,
      body: exactly({ document: atLeast({ key: string }), "id?": string, "language?": string }),
      answers: {
        200: object({ "page?": object({ record: link, name: string, html: string, widthMm: integer }) }),
      },
    },
  ];
}
