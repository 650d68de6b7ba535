/**
 * URL parsers drop a path segment that is empty, `.` or `..`, even when it is percent-encoded. An adopted row's id can be
 * any of those, and then gets an `=` in front. No other id looks like that, since its own `=` is encoded as `%3D`.
 */

const DROPPED = /^\.{0,2}$/;

export function idSegment(id: string): string {
  return DROPPED.test(id) ? `=${id}` : encodeURIComponent(id);
}

/** Takes an id that a router has decoded from `pathname`. */
export function idInPath(id: string, pathname: string): string {
  const isEscaped = id.startsWith("=") && DROPPED.test(id.slice(1)) && pathname.split("/").includes(id);
  return isEscaped ? id.slice(1) : id;
}

/** For a client that sends such an id as it is, or as `%2E`. */
export function withEscapedId(url: string): string {
  return url.replace(
    /^(\/api\/v1\/models\/[^/?]+\/records\/)((?:\.|%2e){1,2})(?=[/?]|$)/i,
    (_, start: string, id: string) => start + idSegment(decodeURIComponent(id)),
  );
}
