/// <reference types="next" />
import type { Messages } from "./lib/i18n/messages";

// Makes a message's key a compile-time check.
declare module "next-intl" {
  interface AppConfig {
    Messages: Messages;
  }
}
