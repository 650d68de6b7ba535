import type { Bench } from "../bench";
import { databaseAt, inDatabase } from "../databases";
import { firstId } from "../fieldhouse";
import { PAIRS } from "../models";
import { table } from "../report";
import { measure, type Visit } from "../timing";
import { freshNote, getting, type Reader, saving } from "../visits";

const DJANGO_FORM = "/admin/shop/order/1/change/";

export const numberInForm: Reader = (body) => /value="(ORD-\d{7})"/.exec(body)?.[1] ?? "";

/** Django's form is sent whole. The page that it then redirects to is not counted. */
async function savingInDjango({ serverUrl, indexed }: Bench): Promise<Visit> {
  const { rows } = await inDatabase(databaseAt(serverUrl, "indexed"), (client) =>
    client.query(
      "SELECT number, customer_id AS customer, status, placed_on::text, amount, discount FROM orders WHERE id = 1",
    ),
  );
  return () =>
    indexed.send("POST", DJANGO_FORM, new URLSearchParams({ ...rows[0], note: freshNote() }), [302]);
}

export async function forms(bench: Bench): Promise<void> {
  const { targets, admin, indexed } = bench;
  const { order } = PAIRS.large;
  const id = await firstId(admin, order);
  const times = await measure(admin, [
    {
      name: "Open a form",
      visits: {
        theirs: getting(indexed, [DJANGO_FORM], numberInForm),
        ours: getting(admin, [`/m/${order}/${id}`], numberInForm),
      },
    },
    { name: "Save it", visits: { theirs: await savingInDjango(bench), ours: saving(admin, order, id) } },
  ]);
  table(
    ["Form, ms", "Django, indexed by hand", "Fieldhouse"],
    times.map(({ name, theirs, ours }) => [name, theirs, ours]),
  );
  for (const { name, theirs, ours } of times) {
    targets.atMost(`${name}, against indexed Django`, ours / theirs, 1.5);
  }
}
