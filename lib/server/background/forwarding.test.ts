import { once } from "node:events";
import { request as send } from "node:http";
import { text } from "node:stream/consumers";
import { expect, it, onTestFinished, vi } from "vitest";
import { useSite } from "../../../testing/site";
import { freePort } from "../../db/embedded/cluster";
import { CLIENT_ADDRESS_HEADER } from "../../request-headers";
import { currentRequestId } from "../../request-id";
import { provideSettings, settings } from "../../settings";
import { routeName } from "../http/routes";
import { listen, type RequestHandler } from "../listener";
import { forward, listenForForwarded } from "./forwarding";
import { isLongRequest, LONG_ROUTES } from "./long-requests";

useSite();

async function behindServer(handle: RequestHandler) {
  provideSettings({ PORT: String(await freePort()) });
  const [server, background] = [await listen(), await listenForForwarded()];
  onTestFinished(async () => void (await Promise.all([server.close(), background.close()])));
  background.serve(handle);
  server.serve(async (request, response) => forward(background.address, request, response));
  return { url: new URL("/api/v1/import?a=%2F", settings().url), port: background.address.port };
}

it("passes a request on whole, under its id and its client's address", async () => {
  const { url } = await behindServer(async (request, response) => {
    const seen = [request.url, currentRequestId(), request.headers[CLIENT_ADDRESS_HEADER]];
    response.writeHead(201, { "set-cookie": ["a=1", "b=2"] });
    response.write(JSON.stringify([...seen, (await text(request)).length]));
    response.end();
  });
  const headers = { [CLIENT_ADDRESS_HEADER]: "10.0.0.1" };
  const answer = await fetch(url, { method: "POST", headers, body: "x".repeat(3_000_000) });
  const id = answer.headers.get("x-request-id");
  expect(await answer.json()).toEqual(["/api/v1/import?a=%2F", id, "127.0.0.1", 3_000_000]);
  expect([answer.status, answer.headers.getSetCookie()]).toEqual([201, ["a=1", "b=2"]]);
  expect(answer.headers.get("x-content-type-options")).toBe("nosniff");
});

it("gives a refusal that comes before the body has been read", async () => {
  const { url } = await behindServer(async (_, response) => void response.writeHead(413).end("Too large"));
  for (let round = 0; round < 3; round += 1) {
    const answer = await fetch(url, { method: "POST", body: "x".repeat(20_000_000) });
    expect([answer.status, await answer.text()]).toEqual([413, "Too large"]);
  }
});

it("tells the background process that the client has gone", async () => {
  const closed = vi.fn();
  const { url } = await behindServer(async (_, response) => {
    response.once("close", closed).write("The first of many rows");
  });
  const [answer] = await once(send(url, { method: "POST" }).end(), "response");
  answer.destroy();
  await vi.waitFor(() => expect(closed).toHaveBeenCalled(), 10_000);
});

it("cuts off an answer that the background process did not finish", async () => {
  const { url } = await behindServer(async (_, response) => {
    response.write("Half a file", () => response.destroy());
  });
  await expect(fetch(url, { method: "POST" }).then((answer) => answer.text())).rejects.toThrow();
});

it("serves nobody but the server", async () => {
  const { port } = await behindServer(async (_, response) => void response.end());
  expect((await fetch(`http://127.0.0.1:${port}/api/v1/import`)).status).toBe(403);
});

it("takes long routes and large bodies for long, and nothing else", () => {
  for (const route of LONG_ROUTES) expect(routeName(route.replace(/\[\w+\]/g, "x"))).toBe(route);
  const isLong = (url: string, bytes = 0) =>
    isLongRequest({ url, headers: { "content-length": `${bytes}` } });
  expect(isLong("/api/v1/models/order/bulk?dryRun=true")).toBe(true);
  expect(isLong("/api/v1/models/order/records", 5_000_000)).toBe(true);
  expect(isLong("/api/v1/models/order/records", 500)).toBe(false);
  expect(isLong("/api/v1/models/bulk")).toBe(false);
  expect(isLong("/m/order", 5_000_000)).toBe(false);
});
