import { beforeAll, describe, expect, it } from "vitest";
import { query } from "../../testing/archives";
import { reads, userWith } from "../../testing/grants";
import { admin, column, create, createMany, define, defineFields, useSite } from "../../testing/site";
import { fold } from "../i18n/fold";
import { findRecords } from "../records/read/find";
import { listRecords } from "../records/read";

useSite();

const SAME = [
  ["أحمد", "احمد"],
  ["مُحَمَّد", "محمد"],
  ["كتـــاب", "كتاب"],
  ["آمال", "امال"],
  ["ﻻﺯﻡ", "لازم"],
  ["کریم", "كريم"],
  ["می\u200cروم", "میروم"],
  ["שָׁלוֹם", "שלום"],
  ["ܫܠܵܡܵܐ", "ܫܠܡܐ"],
  ["New\u00a0York", "new york"],
  ["San\u3000José", "san jose"],
  ["ＡＣＭＥ１２", "acme12"],
  ["ｶﾞｲﾄﾞ", "ガイド"],
  ["٣٤٥", "345"],
  ["6789", "۶۷۸۹"],
  ["२०२६", "๒๐๒๖"],
  ["за\u0301мок", "ЗАМОК"],
  ["Ёлка", "елка"],
  ["Ὀδυσσεύς", "ΟΔΥΣΣΕΥΣ"],
  ["Nguyễn", "nguyen"],
  ["İZMİR", "izmir"],
  ["Łódź", "lodz"],
  ["Stra\u00adße", "strasse"],
  ["葛\u{e0100}城", "葛城"],
];

const DIFFERENT = [
  ["किताब", "कताब"],
  ["ป่า", "ปา"],
  ["がき", "か"],
  ["パン", "バン"],
  ["мой", "мои"],
  ["їжак", "іжак"],
  ["한", "하"],
];

describe("folding", () => {
  beforeAll(async () => {
    await defineFields("word", { key: "name", type: "text" });
    await createMany(
      "word",
      [...SAME, ...DIFFERENT].map(([name]) => ({ name })),
    );
  });

  it.each(SAME)("finds %s by %s", async (name, typed) => {
    expect(await column("word", "name", { search: `"${typed}"` })).toEqual([name.normalize()]);
    for (const test of ["contains", "starts_with"]) {
      expect(await column("word", "name", { filter: `${test}(name, "${typed}")` })).toEqual([
        name.normalize(),
      ]);
    }
    expect((await findRecords(admin, typed)).items[0].title).toBe(name.normalize());
  });

  it.each(DIFFERENT)("does not find %s by %s", async (name, typed) => {
    expect(await column("word", "name", { search: name })).toEqual([name]);
    expect(await column("word", "name", { search: typed })).toEqual([]);
  });

  it("is the same in the browser as in the database", async () => {
    const texts = [...SAME, ...DIFFERENT].flat();
    expect(await query("SELECT fieldhouse.searchable(unnest($1::text[]))", texts)).toEqual(texts.map(fold));
  });
});

describe("the references that a list shows", () => {
  const found = async (search: string, actor = admin) =>
    (await listRecords(actor, "invoice", { search, sort: "note" })).items.map(({ values }) => values.note);

  beforeAll(async () => {
    await define(
      { key: "customer", fields: [{ key: "name", type: "text" }] },
      {
        key: "invoice",
        fields: [
          { key: "note", type: "text" },
          { key: "customer", type: "reference", to: "customer" },
          { key: "copies", type: "references", to: "customer" },
        ],
      },
    );
    const [acme, bolt] = await createMany("customer", [{ name: "Ácme" }, { name: "Bolt" }]);
    await create("invoice", { note: "first", customer: acme });
    await create("invoice", { note: "second", customer: bolt, copies: [acme] });
    await create("invoice", { note: "third" });
  });

  it("are searched by their titles", async () => {
    expect(await found("acme")).toEqual(["first", "second"]);
    expect(await found("bolt sec")).toEqual(["second"]);
  });

  it("give nothing away that the reader may not see", async () => {
    const { actor } = await userWith([reads("invoice"), reads("customer", { where: "name = 'Bolt'" })]);
    expect(await found("acme", actor)).toEqual([]);
    expect(await found("bolt", actor)).toEqual(["second"]);
  });

  it("are left out with their columns, and when the searched fields are chosen", async () => {
    await define({ key: "invoice", list: { columns: ["note", "customer"] } });
    expect(await found("acme")).toEqual(["first"]);
    await define({ key: "invoice", list: { search: ["note"] } });
    expect(await found("acme")).toEqual([]);
  });
});
