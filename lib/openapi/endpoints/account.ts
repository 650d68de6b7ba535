import { KEY_SCOPES } from "../../access/key-scopes";
import type { Caller, Endpoint } from "../endpoint";
import {
  among,
  boolean,
  exactly,
  itemsOf,
  moment,
  named,
  nullable,
  object,
  string,
  strings,
} from "../schema";
import { anyValues } from "../shapes";
import { userProperties } from "./users";

const keyProperties = {
  id: string,
  name: string,
  prefix: string,
  scope: among([...KEY_SCOPES]),
  createdAt: moment,
  expiresAt: nullable(moment),
  lastUsedAt: nullable(moment),
  expired: boolean,
};

const session = named("Session", () =>
  object({
    id: string,
    current: boolean,
    address: nullable(string),
    userAgent: nullable(string),
    createdAt: moment,
    expiresAt: moment,
  }),
);

const withPassword = { needs: "session", body: exactly({ password: string }) } as const;

export function accountEndpoints({ viewer, rights }: Caller): Endpoint[] {
  return [
    { id: "getOpenApi", route: "GET /openapi.json", answers: { 200: anyValues } },
    {
      id: "getMe",
      route: "GET /me",
      answers: { 200: object({ ...userProperties, language: nullable(string), timeZone: nullable(string) }) },
    },
    {
      id: "savePreferences",
      route: "PATCH /me",
      body: exactly({ "language?": nullable(string), "timeZone?": nullable(string) }),
      answers: { 204: null },
    },
    {
      id: "listKeys",
      route: "GET /keys",
      when: !viewer.readOnly,
      parameters: rights.areFull ? ["user"] : [],
      answers: { 200: itemsOf(named("ApiKey", () => object(keyProperties))) },
    },
    {
      id: "createKey",
      route: "POST /keys",
      needs: "session",
      body: exactly({ name: string, "scope?": keyProperties.scope, "expiresAt?": nullable(string) }),
      answers: { 201: object({ ...keyProperties, key: string }) },
    },
    { id: "revokeKey", route: "DELETE /keys/{id}", answers: { 204: null } },
    {
      id: "changePassword",
      route: "POST /me/password",
      needs: "session",
      body: exactly({ current: string, password: string }),
      answers: { 204: null },
    },
    { id: "listSessions", route: "GET /me/sessions", needs: "session", answers: { 200: itemsOf(session) } },
    { id: "endOtherSessions", route: "DELETE /me/sessions", needs: "session", answers: { 204: null } },
    { id: "endSession", route: "DELETE /me/sessions/{id}", needs: "session", answers: { 204: null } },
    {
      id: "beginSecondFactor",
      route: "POST /me/two-factor",
      ...withPassword,
      answers: { 200: object({ uri: string, secret: string, backupCodes: strings }) },
    },
    {
      id: "confirmSecondFactor",
      route: "POST /me/two-factor/confirm",
      needs: "session",
      body: exactly({ code: string }),
      answers: { 204: null },
    },
    {
      id: "renewBackupCodes",
      route: "POST /me/two-factor/backup-codes",
      ...withPassword,
      answers: { 200: object({ backupCodes: strings }) },
    },
    {
      id: "disableSecondFactor",
      route: "POST /me/two-factor/disable",
      ...withPassword,
      answers: { 204: null },
    },
    {
      id: "disconnectSingleSignOn",
      route: "POST /me/single-sign-on/disconnect",
      ...withPassword,
      answers: { 204: null },
    },
    {
      id: "stopViewing",
      route: "DELETE /view-as",
      when: rights.areFull || viewer.readOnly === true,
      storesNothing: true,
      answers: { 204: null },
    },
  ];
}
