import { expect, test } from "vitest";
import { idInAddress, recordAddress } from "./addresses";

test.each(["7", "1,23", "a/b?c#d", "100%", "%41", " ż ", "new", "~new", "~", "~0", ".", "..", ""])(
  "the id “%s” survives a browser’s reading of its address",
  (id) => {
    const { pathname } = new URL(recordAddress({ model: "part", id }), "http://example.com");
    const [, , model, segment = "", ...rest] = pathname.split("/");
    expect([model, idInAddress(segment), rest]).toEqual(["part", id, []]);
    expect(["", "new"]).not.toContain(segment);
  },
);
