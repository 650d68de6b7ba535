import { getUser } from "@/lib/auth/users/directory";
import { updateUser } from "@/lib/auth/users";
import { readBody } from "@/lib/http/body";
import { json } from "@/lib/http/responses";
import { route } from "@/lib/http/route";
import { userChangeSchema } from "../shapes";

type Params = { id: string };

export const GET = route<Params>(async ({ params, actor }) => json(await getUser(actor, params.id)));

export const PATCH = route<Params>(async ({ request, params, actor }) =>
  json(await updateUser(actor, params.id, await readBody(request, userChangeSchema))),
);
