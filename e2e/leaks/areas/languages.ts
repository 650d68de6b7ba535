import type { Area } from "../visits";

export const languages: Area = { silent: { "GET /messages/[language]": () => [["/messages/pl"]] } };
