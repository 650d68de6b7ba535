/** Why a single sign-on can end at the sign-in page, which is told one of these in its address. */
const signOnProblems = [
  "sso_failed",
  "sso_unverified",
  "sso_unknown",
  "sso_other_identity",
  "deactivated",
] as const;

export type SignOnProblem = (typeof signOnProblems)[number];

export function asSignOnProblem(code: string | undefined): SignOnProblem | undefined {
  return signOnProblems.find((problem) => problem === code);
}
