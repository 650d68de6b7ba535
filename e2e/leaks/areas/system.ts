import { type Area, plainly, V1 } from "../visits";

export const system: Area = {
  administrative: plainly(
    `GET ${V1}/system`,
    `GET ${V1}/backups`,
    `POST ${V1}/backups`,
    `PATCH ${V1}/backups/schedule`,
    `GET ${V1}/backups/[id]`,
  ),
  silent: plainly("GET /settings/system"),
};
