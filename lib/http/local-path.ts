const HERE = "http://fieldhouse.invalid";

/** A path on this site to go to after signing in. Anything that would lead elsewhere gives the home page. */
export function localPath(wanted: string | undefined): string {
  const url = URL.parse(wanted ?? "/", HERE);
  return url?.origin === HERE && /^\/(?!\/)/.test(url.pathname) ? url.pathname + url.search : "/";
}
