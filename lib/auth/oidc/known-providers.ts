/** What Google and Microsoft Entra need beyond the standard. */

const GOOGLE = /^(https:\/\/)?accounts\.google\.com\/?$/;

const ENTRA_HOST =
  /(^|\.)(microsoftonline\.(com|us|cn)|login\.microsoft\.com|windows\.net|chinacloudapi\.cn|ciamlogin\.com)$/;

/**
 * Whether the provider vouches for `claims.email`, or undefined if it does not say. Anyone can keep a Google account with
 * an address that they once had, so Google's word counts only for Gmail and for a Workspace domain, which `hd` marks.
 */
export function vouchesForEmail(issuer: string, claims: Record<string, unknown>): boolean | undefined {
  const isVerified =
    claims.email_verified === undefined ? undefined : String(claims.email_verified) === "true";
  if (!GOOGLE.test(issuer)) return isVerified;
  return (
    isVerified === true && (Boolean(claims.hd) || /@(gmail|googlemail)\.com$/i.test(String(claims.email)))
  );
}

/** Such an issuer signs in the users of any tenant, and anyone can make a tenant and choose its addresses. */
export function isMultiTenant({ hostname, pathname }: URL): boolean {
  if (/(\{|%7B)tenantid(\}|%7D)/i.test(pathname)) return true;
  return ENTRA_HOST.test(hostname) && /^\/+(common|organizations|consumers)(\/|$)/i.test(pathname);
}
