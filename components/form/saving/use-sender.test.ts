// @vitest-environment happy-dom
import { act, renderHook } from "@testing-library/react";
import { NextIntlClientProvider } from "next-intl";
import { createElement } from "react";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { en } from "@/lib/i18n/messages/en";
import { useSender } from "./use-sender";

/** A stand-in for the network. `lib/http/idempotency` has the tests of the server's side. */
let stored: Map<string, string>;
let losesAnswers: boolean;

beforeEach(() => {
  [stored, losesAnswers] = [new Map(), false];
  sessionStorage.clear();
  vi.stubGlobal("fetch", async (_: string, { headers, body }: any) => {
    const key = headers["idempotency-key"];
    if (!stored.has(key)) stored.set(key, body);
    if (losesAnswers) throw new TypeError("Failed to fetch");
    return stored.get(key) === body
      ? new Response(body)
      : Response.json({ errors: [{ path: "", code: "idempotency_key_reused" }] }, { status: 422 });
  });
});
afterEach(() => void vi.unstubAllGlobals());

function openForm() {
  const { result } = renderHook(useSender, {
    wrapper: (props) => createElement(NextIntlClientProvider, { locale: "en", messages: en, ...props }),
  });
  const save = (name: string) => {
    const attempt: any = { method: "POST", path: "models/note/records", body: { name } };
    return act(() => result.current.send(attempt).catch((error) => error));
  };
  return { result, save };
}

test("an edit after a lost answer stores nothing twice, and learns what was stored", async () => {
  const { result, save } = openForm();
  losesAnswers = true;
  await save("first");
  expect(result.current.isUnconfirmed).toBe(true);

  losesAnswers = false;
  expect(await save("edited")).toMatchObject({
    saved: { name: "first" },
    stored: { body: { name: "first" } },
  });
  expect(stored.size).toBe(1);
});

test("a record that is entered again after a lost answer and a reload is stored once", async () => {
  losesAnswers = true;
  await openForm().save("first");
  losesAnswers = false;
  expect(await openForm().save("first")).toMatchObject({ saved: { name: "first" } });
  expect(stored.size).toBe(1);
});

test("once a save is confirmed, the same values make another record", async () => {
  const { result, save } = openForm();
  await save("same");
  act(() => result.current.renewKey());
  await save("same");
  expect(stored.size).toBe(2);
});
