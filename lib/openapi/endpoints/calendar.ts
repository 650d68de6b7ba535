import type { Caller, Endpoint } from "../endpoint";
import { modelsInOrder } from "../model-shapes";
import { SELECTION } from "../parameters";
import { atLeast, boolean, integer, listOf, named, object, string, strings } from "../schema";
import { anyValues, count, linkProperties } from "../shapes";

const share = named("CalendarShare", () => object({ count: integer, exact: boolean, filter: string }));

export function calendarEndpoints({ rights }: Caller): Endpoint[] {
  const readable = modelsInOrder(rights).filter((model) => rights.may("read", model));
  return [
    {
      id: "getCalendar",
      route: "GET /models/{model}/calendar",
      choices: { model: readable.map(({ key }) => key) },
      parameters: [
        ...SELECTION,
        ...(["spanStart", "spanEnd", "firstDay", "days", "perDay", "rowsBy", "rows"] as const),
        ...(["fields", "excerpt", "mostLinks"] as const),
      ],
      answers: {
        200: object({
          items: listOf(atLeast({ ...linkProperties, version: integer, values: anyValues })),
          count: integer,
          exact: boolean,
          filter: string,
          inclusiveEnd: boolean,
          openEnded: boolean,
          days: listOf(share),
          "rows?": listOf(object({ count: integer, exact: boolean, filter: string, ids: strings })),
          "others?": share,
          undated: object({ count, filter: string }),
        }),
      },
    },
  ];
}
