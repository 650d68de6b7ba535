import { expect, it } from "vitest";
import * as file from "../../app/api/v1/files/[id]/route";
import * as thumbnail from "../../app/api/v1/files/[id]/thumbnail/route";
import { Client, newUser } from "../../testing/people";
import { useSite } from "../../testing/site";
import { settings } from "../settings";

useSite();

const PATH = "/api/v1/files/gone?a=1";
const PAGE = "/download?link=%2Fapi%2Fv1%2Ffiles%2Fgone%3Fa%3D1";

it.each([
  ["a file", file.GET],
  ["a thumbnail", thumbnail.GET],
])("refuses %s to a browser with a page, and to a script with problem details", async (_, handle) => {
  const open = async (client: Client, accept: string) => {
    const request = new Request(new URL(PATH, settings().url), {
      headers: [...client.headers, ["accept", accept]],
    });
    const { status, headers } = await handle(request, { params: Promise.resolve({ id: "gone" }) });
    return headers.get("location") ?? status;
  };
  const [browser, user] = ["text/html,*/*;q=0.8", await Client.signedIn((await newUser()).email)];
  expect(await open(new Client(), browser)).toBe(`/login?next=${encodeURIComponent(PAGE)}`);
  expect(await open(user, browser)).toBe(`${PAGE}&status=404`);
  expect([await open(new Client(), "*/*"), await open(user, "image/*")]).toEqual([401, 404]);
  expect(await open(new Client("no key"), browser)).toBe(401);
});
