/** What belongs to the browser rather than the user, and must be known before the first page is drawn. */
export const THEME_COOKIE = "fieldhouse.theme";
export const FOLDS_COOKIE = "fieldhouse.folds";
export const SIDE_PANEL_COOKIE = "fieldhouse.sidePanel";

export function readCookie(name: string): string | undefined {
  const entry = document.cookie.split("; ").find((cookie) => cookie.startsWith(`${name}=`));
  return entry?.slice(name.length + 1);
}

export function writeCookie(name: string, value: string): void {
  const secure = location.protocol === "https:" ? "; secure" : "";
  document.cookie = `${name}=${value}; path=/; max-age=31536000; samesite=lax${secure}`;
}
