import type { Planted } from "../planted";
import {
  type Area,
  eachRecord,
  MODELS,
  modelsOf,
  NO_ID,
  plainly,
  RECORD,
  V1,
  type Visit,
  type Walk,
} from "../visits";

const eachFile =
  (suffix = "") =>
  ({ files }: Planted): Visit[] =>
    Object.values(files).map((id) => [`${V1}/files/${id}${suffix}`]);

const lists = (planted: Planted, address: (model: string) => string): Visit[] => [
  ...modelsOf(planted).flatMap((model) =>
    ["count=exact", "search=zz", "sort=-_title&limit=1", `asOf=${planted.asOf}`].map((query): Visit => [
      `${address(model)}?${query}`,
    ]),
  ),
  ...[
    "sort=secret",
    "sort=-client&limit=1",
    "sort=tags&limit=1",
    "fields=shouted",
    `filter=client = "${planted.ids.otherClient}"`,
  ].map((query): Visit => [`${address(`${planted.store}_sale`)}?${query}`]),
];

/** Those that change the most come last. */
const TELLING: Walk = {
  "GET /m/[model]": (planted) => [
    ...lists(planted, (model) => `/m/${model}`),
    ...["secret", "charted", "pictured"].map((view): Visit => [`/m/${planted.store}_sale?view=${view}`]),
    ...[
      "sale?layout=board:client",
      "sale?layout=board:shouted",
      "sale?layout=table:secret",
      "sale?layout=table:client_name",
      "sale?layout=gallery:scan",
      "sale?layout=gallery:secret_scan",
      "tag?layout=tree:parent",
    ].map((list): Visit => [`/m/${planted.store}_${list}`]),
  ],
  "GET /m/[model]/[id]": ({ records, asOf }) =>
    records.flatMap(({ model, id }): Visit[] => [[`/m/${model}/${id}`], [`/m/${model}/${id}?asOf=${asOf}`]]),
  "GET /m/[model]/new": ({ store, ids }) => [
    [`/m/${store}_sale/new?client=${ids.otherClient}`],
    [`/m/${store}_line/new?sale=${ids.sale}`],
  ],
  "GET /trash": () => [["/trash"]],
  [`GET ${MODELS}/[model]/records`]: (planted) => [
    ...lists(planted, (model) => `${MODELS}/${model}/records`),
    // What a tree asks for: its top, and a branch.
    ...[`not any(@${planted.store}_tag[_id = $record.parent])`, `parent = "${planted.ids.tag}"`].map(
      (filter): Visit => [`${MODELS}/${planted.store}_tag/records?filter=${filter}`],
    ),
  ],
  [`GET ${MODELS}/[model]/export`]: (planted) =>
    modelsOf(planted).flatMap((model) =>
      ["csv", "jsonl"].map((format): Visit => [`${MODELS}/${model}/export?format=${format}`]),
    ),
  [`POST ${MODELS}/[model]/import`]: ({ store, ids }) =>
    ["preview=true", "dryRun=true", "dryRun=true&match=code"].map((query): Visit => [
      `${MODELS}/${store}_sale/import?${query}`,
      `branch,code,client,tags\nnorth,taken,#${ids.otherClient},${ids.otherTag}`,
    ]),
  [`GET ${RECORD}`]: (planted) => [...eachRecord()(planted), ...eachRecord(`?asOf=${planted.asOf}`)(planted)],
  [`GET ${RECORD}/history`]: eachRecord("/history"),
  [`GET ${RECORD}/related/[relation]`]: (planted) =>
    ["sales", "lines", "tags", `${planted.store}_vault-sale`].flatMap((key) =>
      eachRecord(`/related/${key}`)(planted),
    ),
  [`GET ${V1}/files/[id]`]: eachFile(),
  [`GET ${V1}/files/[id]/details`]: eachFile("/details"),
  [`GET ${V1}/recent`]: () => [[`${V1}/recent`]],
  "GET /": () => [["/"]],
  [`GET ${V1}/trash`]: () => [[`${V1}/trash`]],
  [`POST ${MODELS}/[model]/choices/[field]`]: ({ store, ids }) => [
    ...["client", "tags"].map((field): Visit => [
      `${MODELS}/${store}_sale/choices/${field}`,
      { id: ids.sale, values: {} },
    ]),
    [`${MODELS}/${store}_line/choices/sale`, { values: {}, search: "zz" }],
    [`${MODELS}/${store}_vault/choices/sale`, { values: {} }],
  ],
  [`POST ${MODELS}/[model]/preview`]: ({ store, records, ids, files }) => [
    ...Object.values(files).map((scan): Visit => [
      `${MODELS}/${store}_sale/preview`,
      { values: { branch: "north", scan } },
    ]),
    ...records.map(({ model, id }): Visit => [
      `${MODELS}/${model}/preview`,
      { id, values: { branch: "north" } },
    ]),
    ...[ids.sale, ids.otherSale, { id: ids.otherSale, values: { branch: "north" } }].map((sale): Visit => [
      `${MODELS}/${store}_line/preview`,
      { values: { sale } },
    ]),
  ],
  [`POST ${MODELS}/[model]/formula`]: ({ store }) => [
    [`${MODELS}/${store}_sale/formula`, { formula: "secret" }],
  ],
  [`POST ${MODELS}/[model]/next-number`]: ({ store }) => [
    [`${MODELS}/${store}_sale/next-number`, { prefixFormula: `max(@${store}_sale, secret)` }],
  ],
  [`POST ${MODELS}/[model]/records`]: ({ store, ids, files }) => [
    ...Object.values(files).map((scan): Visit => [
      `${MODELS}/${store}_sale/records`,
      { values: { branch: "north", scan } },
    ]),
    [`${MODELS}/${store}_sale/records`, { values: { branch: "north", code: "taken" } }],
    [`${MODELS}/${store}_sale/records?match=code`, { values: { branch: "north", code: "taken" } }],
    [
      `${MODELS}/${store}_sale/records`,
      { values: { branch: "north", client: ids.otherClient, tags: [ids.otherTag] } },
    ],
  ],
  [`PATCH ${RECORD}`]: (planted) => [
    ...eachRecord("", { values: {} })(planted),
    // Its owner is locked, and hidden from the clerk.
    [`${MODELS}/${planted.store}_line/records/${planted.ids.lockedLine}`, { values: { name: "changed" } }],
    ...[{ secret: "mine" }, { code: "taken" }].map((values): Visit => [
      `${MODELS}/${planted.store}_sale/records/${planted.ids.sale}`,
      { version: 1, values },
    ]),
  ],
  [`POST ${RECORD}/duplicate`]: eachRecord("/duplicate", { values: { branch: "north" } }),
  [`POST ${RECORD}/revert`]: eachRecord("/revert", { version: 1 }),
  [`POST ${RECORD}/restore`]: eachRecord("/restore"),
  [`DELETE ${RECORD}`]: ({ store, ids, ...rest }) => [
    ...eachRecord("?dryRun=true")({ store, ids, ...rest }),
    [`${MODELS}/${store}_client/records/${ids.client}`],
    [`${MODELS}/${store}_sale/records/${ids.sale}`],
  ],
};

const PICTURES: Walk = { [`GET ${V1}/files/[id]/thumbnail`]: eachFile("/thumbnail") };

const OPENING: Walk = { [`PUT ${RECORD}/opened`]: eachRecord("/opened") };

const ADMINISTRATIVE: Walk = {
  ...plainly(
    ...["schema", "schema/changes", "schema/tables", "settings", "users", "users/[id]"].map(
      (path) => `GET ${V1}/${path}`,
    ),
    ...["schema/changes/[change]/undo", "users/[id]/password-link"].map((path) => `POST ${V1}/${path}`),
    ...["users/[id]/two-factor", "trash/[model]/[id]", "trash"].map((path) => `DELETE ${V1}/${path}`),
    `PATCH ${V1}/users/[id]`,
  ),
  [`POST ${V1}/examples/[example]`]: () => [[`${V1}/examples/roastery`, {}]],
  [`POST ${V1}/schema/adopt`]: () => [[`${V1}/schema/adopt?dryRun=true`, {}]],
  [`POST ${V1}/schema/apply`]: ({ store }) => [
    [
      `${V1}/schema/apply?dryRun=true`,
      { models: [{ key: `${store}_sale`, fields: [{ key: "secret", required: true }] }] },
    ],
  ],
  [`PATCH ${V1}/settings`]: () => [[`${V1}/settings`, { timeZone: "UTC" }]],
  [`PUT ${V1}/view-as`]: () => [[`${V1}/view-as`, { user: NO_ID }]],
  [`POST ${V1}/import`]: () => [[`${V1}/import?model=fresh&dryRun=true`, "name\nnew"]],
  [`POST ${V1}/users`]: () => [[`${V1}/users`, { email: "", name: "", password: "", roles: ["admin"] }]],
  [`POST ${V1}/users/invite`]: () => [[`${V1}/users/invite`, { email: "", name: "", roles: ["admin"] }]],
};

const SILENT: Walk = plainly(
  "GET /import",
  "GET /import/[model]",
  ...["account", "set-password", "login", "setup", "[...unknown]", "api/health", "api/auth/[...path]"].map(
    (path) => `GET /${path}`,
  ),
  ...[
    "",
    "/changes",
    "/indexes",
    "/jobs",
    "/models",
    "/models/[model]",
    "/roles",
    "/roles/[role]",
    "/site",
    "/tables",
    "/users",
  ].map((path) => `GET /settings${path}`),
  ...["indexes", "jobs", "jobs/[id]", "models", "models/[model]", "me", "me/sessions", "keys"].map(
    (path) => `GET ${V1}/${path}`,
  ),
  ...[
    "keys",
    "me/password",
    "me/single-sign-on/disconnect",
    "me/two-factor",
    "me/two-factor/backup-codes",
    "me/two-factor/confirm",
    "me/two-factor/disable",
  ].map((path) => `POST ${V1}/${path}`),
  ...["keys/[id]", "me/sessions/[id]", "me/sessions", "view-as"].map((path) => `DELETE ${V1}/${path}`),
  ...["GET", "POST", "PUT", "PATCH", "DELETE"].map((method) => `${method} ${V1}/[...unknown]`),
  "POST /api/auth/[...path]",
  "POST /api/setup",
  `POST ${V1}/files`,
  `PATCH ${V1}/me`,
  `GET ${V1}/schema/blueprint.schema.json`,
  `PUT ${MODELS}/[model]/columns`,
);

export const records: Area = {
  opening: OPENING,
  telling: TELLING,
  pictures: PICTURES,
  administrative: ADMINISTRATIVE,
  silent: SILENT,
};
