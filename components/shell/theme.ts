import { THEME_COOKIE, writeCookie } from "./cookies";

/** Null follows the system. The server is not asked, so it works with no connection and disturbs no form. */
export function setTheme(theme: string | null): void {
  writeCookie(THEME_COOKIE, theme ?? "");
  document.documentElement.dataset.theme = theme ?? "";
}
