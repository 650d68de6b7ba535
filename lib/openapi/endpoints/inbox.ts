import type { Caller, Endpoint } from "../endpoint";
import { PAGE } from "../parameters";
import {
  among,
  boolean,
  exactly,
  integer,
  listOf,
  moment,
  named,
  nullable,
  object,
  string,
  strings,
} from "../schema";
import { author, link } from "../shapes";
import { modelsOpenTo } from "./any-model";

const message = named("Message", () =>
  object({
    id: string,
    kind: among(["notification", "mention", "comment", "change", "delete", "restore", "alert"]),
    text: string,
    record: nullable(link),
    "deleted?": boolean,
    "about?": among(["webhook", "mail", "hook", "automation"]),
    at: moment,
    read: boolean,
  }),
);

const comment = named("Comment", () =>
  object({
    id: string,
    text: string,
    mentions: strings,
    mentioned: listOf(link),
    by: author,
    at: moment,
    editedAt: nullable(moment),
  }),
);

const mailChoices = named("MailChoices", () =>
  object({ mentions: boolean, notifications: boolean, followed: boolean }),
);

export function inboxEndpoints(caller: Caller): Endpoint[] {
  const choices = modelsOpenTo(caller, "read");
  const record = "/models/{model}/records/{id}";
  return [
    {
      id: "listInbox",
      route: "GET /inbox",
      parameters: ["unread", ...PAGE],
      answers: { 200: object({ items: listOf(message), unread: integer, next: nullable(string) }) },
    },
    { id: "countUnread", route: "GET /inbox/count", answers: { 200: object({ unread: integer }) } },
    {
      id: "markMessage",
      route: "PATCH /inbox/{id}",
      body: exactly({ read: boolean }),
      answers: { 204: null },
    },
    {
      id: "markAllRead",
      route: "POST /inbox/read",
      body: exactly({ "upTo?": string }),
      isBodyOptional: true,
      answers: { 204: null },
    },
    { id: "getMailChoices", route: "GET /inbox/mail", answers: { 200: mailChoices } },
    {
      id: "changeMailChoices",
      route: "PATCH /inbox/mail",
      body: exactly({ "mentions?": boolean, "notifications?": boolean, "followed?": boolean }),
      answers: { 200: mailChoices },
    },
    {
      id: "listComments",
      route: `GET ${record}/comments`,
      choices,
      parameters: PAGE,
      answers: { 200: object({ items: listOf(comment), next: nullable(string), following: boolean }) },
    },
    {
      id: "addComment",
      route: `POST ${record}/comments`,
      choices,
      body: exactly({ text: string, "mentions?": strings }),
      answers: { 201: comment },
    },
    {
      id: "editComment",
      route: `PATCH ${record}/comments/{comment}`,
      choices,
      body: exactly({ "text?": string, "mentions?": strings }),
      answers: { 200: comment },
    },
    { id: "deleteComment", route: `DELETE ${record}/comments/{comment}`, choices, answers: { 204: null } },
    { id: "follow", route: `PUT ${record}/follow`, choices, answers: { 204: null } },
    { id: "unfollow", route: `DELETE ${record}/follow`, choices, answers: { 204: null } },
  ];
}
