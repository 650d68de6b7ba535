import { type Area, eachRecord, NO_ID, plainly, RECORD, V1 } from "../visits";

export const inbox: Area = {
  opening: {
    [`PUT ${RECORD}/follow`]: eachRecord("/follow"),
  },
  telling: {
    [`GET ${V1}/inbox`]: () => [[`${V1}/inbox?limit=500`]],
    "GET /inbox": () => [["/inbox"], ["/inbox?show=unread"]],
    [`GET ${RECORD}/comments`]: eachRecord("/comments"),
  },
  silent: {
    ...plainly(
      `GET ${V1}/inbox/count`,
      `PATCH ${V1}/inbox/[id]`,
      `POST ${V1}/inbox/read`,
      `GET ${V1}/inbox/mail`,
      `PATCH ${V1}/inbox/mail`,
    ),
    [`POST ${RECORD}/comments`]: eachRecord("/comments", { text: "Seen", mentions: ["1"] }),
    [`PATCH ${RECORD}/comments/[comment]`]: eachRecord("/comments/1", { mentions: [] }),
    [`DELETE ${RECORD}/comments/[comment]`]: eachRecord(`/comments/${NO_ID}`),
    [`DELETE ${RECORD}/follow`]: eachRecord("/follow"),
  },
};
