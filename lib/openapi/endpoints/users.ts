import { USER_MODEL_ID } from "../../models/definitions";
import { ADMIN_ROLE } from "../../models/roles";
import { productLanguages } from "../../i18n/locale";
import type { Caller, Endpoint } from "../endpoint";
import { PAGE } from "../parameters";
import { among, boolean, exactly, listOf, moment, named, object, pageOf, string, strings } from "../schema";

export const userProperties = {
  id: string,
  email: string,
  name: string,
  roles: strings,
  active: boolean,
  invited: boolean,
  hasPassword: boolean,
  twoFactor: boolean,
  createdAt: moment,
};

const user = named("User", () => object(userProperties));
const passwordLink = { link: string, expiresAt: moment, mailed: boolean };

export function userEndpoints(caller: Caller): Endpoint[] {
  const { catalog, areFull } = caller.rights;
  if (!areFull) return [];
  const settable = {
    "roles?": listOf(among([ADMIN_ROLE, ...catalog.roles.map(({ key }) => key)])),
    "values?": caller.shapes.changedValues(catalog.modelById(USER_MODEL_ID)),
  };
  return [
    {
      id: "listUsers",
      route: "GET /users",
      parameters: ["search", "role", ...PAGE],
      answers: { 200: pageOf(user) },
    },
    {
      id: "createUser",
      route: "POST /users",
      body: exactly({ email: string, name: string, password: string, ...settable }),
      answers: { 201: user },
    },
    {
      id: "inviteUser",
      route: "POST /users/invite",
      body: exactly({
        email: string,
        name: string,
        "language?": among(Object.keys(productLanguages)),
        ...settable,
      }),
      answers: { 201: object({ ...userProperties, ...passwordLink }) },
    },
    { id: "getUser", route: "GET /users/{id}", answers: { 200: user } },
    {
      id: "updateUser",
      route: "PATCH /users/{id}",
      body: exactly({ "email?": string, "name?": string, "active?": boolean, ...settable }),
      answers: { 200: user },
    },
    {
      id: "createPasswordLink",
      route: "POST /users/{id}/password-link",
      needs: "session",
      answers: { 201: object(passwordLink) },
    },
    {
      id: "resetSecondFactor",
      route: "DELETE /users/{id}/two-factor",
      needs: "session",
      answers: { 204: null },
    },
    {
      id: "startViewing",
      route: "PUT /view-as",
      needs: "session",
      body: exactly({ user: string }),
      answers: { 204: null },
    },
  ];
}
