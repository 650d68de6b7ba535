import { type Area, plainly, V1 } from "../visits";

export const deliveries: Area = {
  administrative: plainly(
    `GET ${V1}/webhooks`,
    `POST ${V1}/webhooks`,
    `GET ${V1}/webhooks/[key]`,
    `PATCH ${V1}/webhooks/[key]`,
    `DELETE ${V1}/webhooks/[key]`,
    `POST ${V1}/webhooks/[key]/test`,
    `GET ${V1}/mail`,
    `POST ${V1}/mail/test`,
    `GET ${V1}/deliveries`,
    `POST ${V1}/deliveries/retry`,
    `POST ${V1}/deliveries/[id]/retry`,
    `POST ${V1}/deliveries/resume`,
  ),
  silent: plainly(
    "GET /forgot-password",
    "GET /settings/webhooks",
    "GET /settings/mail",
    "GET /settings/deliveries",
  ),
};
