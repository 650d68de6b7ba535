// @vitest-environment happy-dom
import { act, renderHook } from "@testing-library/react";
import { NextIntlClientProvider } from "next-intl";
import { createElement } from "react";
import { expect, test } from "vitest";
import { en } from "@/lib/i18n/messages/en";
import { localeFor } from "@/lib/i18n/locale";
import { LocaleContext } from "../../locale";
import { draftName, typedValues } from "./parts";
import { useTyping } from "./use-typing";

const field = (id: number, key: string, type: string, rest = {}) => ({
  ...{ id, key, label: key, type, valueType: type, settings: {}, required: false },
  ...rest,
});
const name = field(1, "name", "text", { required: true });
const price = field(2, "price", "decimal", { settings: { scale: 2 } });
const partWith = (values: object): any => ({
  name: "main",
  model: {},
  inputs: [name, price],
  preview: { values, fields: {} },
});

function openForm(values: object) {
  let locale = localeFor(["en"], "en", "UTC");
  let part = partWith(values);
  const { result, rerender } = renderHook((parts) => useTyping(parts, []), {
    initialProps: [part],
    wrapper: ({ children }) =>
      createElement(NextIntlClientProvider, {
        ...{ locale: "en", messages: en },
        ...{ children: createElement(LocaleContext, { value: locale }, children) },
      }),
  });
  const inputOf = (one: any) => draftName(part, one);
  return {
    shown: (one: any) => result.current.form.getValues(inputOf(one)),
    error: (one: any) => result.current.form.getFieldState(inputOf(one)).error?.type,
    sent: () => typedValues(part, result.current.now()),
    check: (asDraft = false) => act(() => result.current.check(asDraft ? part : undefined)),
    type: (one: any, text: string) =>
      act(() => {
        result.current.form.setValue(inputOf(one), text);
        result.current.setEdited([...result.current.now().edited, inputOf(one)]);
      }),
    preview: (next: object) => rerender([(part = partWith(next))]),
    switchTo(tag: string) {
      locale = localeFor([tag], "en", "UTC");
      rerender([part]);
    },
  };
}

test("a preview fills the inputs that nobody has typed in, and only typed values are sent", () => {
  const form = openForm({ name: "Tea", price: "1.00" });
  form.type(name, "Coffee");
  form.preview({ name: "Tea", price: "2.50" });
  expect([form.shown(name), form.shown(price)]).toEqual(["Coffee", "2.50"]);
  expect(form.sent()).toEqual({ name: "Coffee" });
});

test("a typed number keeps its value when the language changes", () => {
  const form = openForm({ name: "Tea", price: null });
  form.type(price, "1.25");
  form.switchTo("de");
  expect(form.shown(price)).toBe("1,25");
  expect(form.sent()).toEqual({ price: "1.25" });
});

test("a draft may lack what is required, but not hold what cannot be read", async () => {
  const form = openForm({ name: null, price: null });
  expect(await form.check()).toBe(false);
  expect(form.error(name)).toBe("required");
  expect(await form.check(true)).toBe(true);

  form.type(price, "cheap");
  expect(await form.check(true)).toBe(false);
  expect([form.error(name), form.shown(price)]).toEqual([undefined, "cheap"]);
});

test("a required value that the server may still fill in is left to the server", async () => {
  expect(await openForm({}).check()).toBe(true);
});
