// @vitest-environment happy-dom
import { fireEvent, render } from "@testing-library/react";
import { NextIntlClientProvider } from "next-intl";
import { createElement } from "react";
import { expect, test, vi } from "vitest";
import { en } from "@/lib/i18n/messages/en";
import { LocaleContext } from "../../../locale";
import { arrangeColumns } from "../../columns";
import { useSelection } from "../../controller/use-selection";
import { RecordTable } from "./record-table";
import { useCellEditing } from "./use-cell-editing";

/** A row draws its tick whenever it is drawn. */
const drawn = vi.hoisted((): string[] => []);
vi.mock("./tick", () => ({
  Tick({ label, onToggle }: any) {
    if (label !== "Select this page") drawn.push(label.replace("Select ", ""));
    return createElement("button", { title: label, onClick: () => onToggle(false) });
  },
}));

const LOCALE: any = { language: "en", fallbacks: ["en"], timeZone: "UTC" };
const NAME = { id: 1, key: "name", label: "Name", type: "text", valueType: "text", settings: {} };
const JAR = { key: "jar", label: "Jar", fields: [NAME], list: { columns: ["name"], sort: "" } };

function Table({ model, records }: any) {
  return createElement(RecordTable, {
    ...{ model, records, sort: "", onSort() {} },
    columns: { all: arrangeColumns(model, { columns: [] }), arrange() {} },
    selection: useSelection({ items: records } as any, {} as any),
    editorFor: useCellEditing(model, false).editorFor,
    panel: { addressOf: (id) => `?open=${id}` },
  });
}

/** Every object is new, as after a refresh. */
function screenOf(names: Record<string, string>) {
  const records = Object.entries(names).map(([id, name]) => ({
    id,
    model: "jar",
    title: name,
    values: { name },
  }));
  const table = createElement(Table, { model: structuredClone(JAR), records });
  const children = createElement(LocaleContext, { value: LOCALE }, table);
  return createElement(NextIntlClientProvider, { locale: "en", messages: en } as any, children);
}

test("only the rows that have changed are drawn again", () => {
  const { rerender, getByTitle, container } = render(screenOf({ a: "Fig", b: "Plum", c: "Sloe" }));
  expect(drawn.splice(0)).toEqual(["Fig", "Plum", "Sloe"]);

  rerender(screenOf({ c: "Sloe", b: "Plum", a: "Fig" }));
  expect(drawn.splice(0)).toEqual([]);

  rerender(screenOf({ d: "Lime", c: "Sloe", b: "Pear", a: "Fig" }));
  expect(drawn.splice(0)).toEqual(["Lime", "Pear"]);

  fireEvent.click(getByTitle("Select Fig"));
  expect(drawn.splice(0)).toEqual(["Fig"]);
  expect(container.querySelector(".ticked")?.textContent).toBe("Fig");
});
