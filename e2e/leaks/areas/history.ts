import { type Area, eachRecord, RECORD } from "../visits";

export const history: Area = {
  telling: {
    [`POST ${RECORD}/undo`]: eachRecord("/undo", { version: 2 }),
  },
};
