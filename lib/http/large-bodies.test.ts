import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { z } from "zod";
import { readBody } from "./body";
import { publicRoute } from "./route";

const LARGE = JSON.stringify("x".repeat(9 * 1024 * 1024));

test("large bodies take turns, too many are refused, and small ones do not wait", async () => {
  let [running, most, open] = [0, 0, () => {}];
  const gate = new Promise<void>((resolve) => (open = resolve));
  const route = publicRoute(async (request) => {
    if ((await readBody(request, z.string())).length > 1) {
      most = Math.max(most, (running += 1));
      await gate.then(() => setImmediate());
      running -= 1;
    }
    return new Response();
  });
  const send = async (body: string) =>
    (await route(new Request("http://localhost/", { method: "POST", body }), { params: Promise.resolve({}) }))
      .status;

  const sent = Array.from({ length: 29 }, () => send(LARGE));
  expect(await Promise.race(sent)).toBe(503);
  expect(await send('"x"')).toBe(200);
  open();
  expect((await Promise.all(sent)).filter((status) => status === 200)).toHaveLength(28);
  expect(most).toBe(1);
  expect(await send(LARGE)).toBe(200);
});

test("a body of over a million lists and objects is refused, and brackets in a text do not count", async () => {
  const route = publicRoute(async (request) => Response.json(typeof (await readBody(request, z.unknown()))));
  const send = (body: string) =>
    route(new Request("http://localhost/", { method: "POST", body }), { params: Promise.resolve({}) });
  const many = `[${"{},".repeat(1_000_000)}0]`;
  expect((await send(many)).status).toBe(413);
  expect((await send(JSON.stringify(many))).status).toBe(200);
});
