/** Why a single sign-on can fail. The sign-in page or the account page is told one of these in its address. */
const signOnProblems = [
  "sso_failed",
  "sso_unverified",
  "sso_unknown",
  "sso_other_identity",
  "sso_not_connected",
  "sso_invitation_expired",
  "sso_other_account",
  "deactivated",
] as const;

export type SignOnProblem = (typeof signOnProblems)[number];

export function asSignOnProblem(code: string | undefined): SignOnProblem | undefined {
  return signOnProblems.find((problem) => problem === code);
}
