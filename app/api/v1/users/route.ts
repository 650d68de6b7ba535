import { z } from "zod";
import { requireAdministrator } from "@/lib/access/actor";
import { getUser, listUsers } from "@/lib/auth/users/directory";
import { createUser } from "@/lib/auth/users";
import { readBody } from "@/lib/http/body";
import { numberedPage, readQuery } from "@/lib/http/query";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { newUserSchema } from "./shapes";

const parameters = {
  search: z.string().optional(),
  role: z.string().optional(),
  cursor: z.string().optional(),
  limit: numberedPage.limit,
};

export const GET = route(async ({ request, actor }) =>
  json(await listUsers(actor, readQuery(request, parameters))),
);

export const POST = route(async ({ request, actor }) => {
  requireAdministrator(actor);
  const id = await createUser(actor, await readBody(request, newUserSchema));
  return json(await getUser(actor, id), 201, { location: `/api/v1/users/${id}` });
});
