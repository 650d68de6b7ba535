import { isAPIError } from "better-auth/api";
import { symmetricDecrypt } from "better-auth/crypto";
import { type Actor, requireAdministrator } from "../../access/actor";
import { database } from "../../db/client";
import { inRequestTransaction, transaction } from "../../db/transaction";
import { type Refusal, refusal } from "../../problems";
import { confirmPassword } from "../account";
import { auth } from "../auth";
import { backupCodeDigest } from "./backup-codes";
import { getUser } from "../users/directory";
import { limitGuesses } from "../attempts/guesses";
import { refuseKey, requireSession } from "../in-person";
import { LOCKOUT_SECONDS } from "../plugins";
import { digest } from "../tokens";
import type { Viewer } from "../viewer";

/** Codes from an authenticator app (TOTP), and backup codes for when that is lost. */

// A code is taken during its own half minute and the one on either side.
const CODE_LIFETIME_MS = 90_000;

export interface Enrolment {
  /** An `otpauth:` address, for a QR code. */
  uri: string;
  secret: string;
  backupCodes: string[];
}

const REFUSALS: Record<string, (status: 401 | 422) => Refusal> = {
  INVALID_CODE: (status) => refusal(status, "wrong_code", {}, "code"),
  INVALID_BACKUP_CODE: (status) => refusal(status, "wrong_code", {}, "code"),
  INVALID_TWO_FACTOR_COOKIE: () => refusal(401, "sign_in_lapsed"),
  TOO_MANY_ATTEMPTS_REQUEST_NEW_CODE: () => refusal(401, "sign_in_lapsed"),
  ACCOUNT_TEMPORARILY_LOCKED: () =>
    refusal(429, "too_many_attempts", { seconds: LOCKOUT_SECONDS, minutes: LOCKOUT_SECONDS / 60 }),
  TOTP_ALREADY_ENABLED: () => refusal(422, "second_factor_on"),
  TWO_FACTOR_NOT_ENABLED: () => refusal(422, "second_factor_off"),
  BACKUP_CODES_NOT_ENABLED: () => refusal(422, "second_factor_off"),
};

/** better-auth's errors as ours. A wrong code has the given status. */
function explained(status: 401 | 422): (error: unknown) => never {
  return (error) => {
    if (!isAPIError(error)) throw error;
    // Two backup codes were used at the same moment.
    const code = error.status === "CONFLICT" ? "INVALID_BACKUP_CODE" : (error.body?.code ?? "");
    throw REFUSALS[code]?.(status) ?? error;
  };
}

/** Refuses what better-auth would not: a code that was used before, or a secret that this site cannot read. */
async function claimAppCode(userId: string, code: string, status: 401 | 422): Promise<void> {
  const db = database();
  const factor = await db.twoFactor.findUnique({ where: { userId } });
  if (!factor) throw refusal(422, "second_factor_off");
  await symmetricDecrypt({ key: (await auth().$context).secretConfig, data: factor.secret }).catch(() =>
    Promise.reject(refusal(status, "second_factor_unreadable", {}, "code")),
  );
  const identifier = "used-code";
  await db.verification.deleteMany({ where: { identifier, expiresAt: { lt: new Date() } } });
  const claim = {
    id: digest(factor.secret + code),
    identifier,
    value: "",
    expiresAt: new Date(Date.now() + CODE_LIFETIME_MS),
  };
  const { count } = await db.verification.createMany({ data: claim, skipDuplicates: true });
  if (count === 0) throw refusal(status, "code_used", {}, "code");
}

/** Gives the headers that carry the new session. A right password does not clear this count of guesses. */
function checkCode(userId: string, headers: Headers, typed: string, status: 401 | 422): Promise<Headers> {
  const code = typed.replace(/\s/g, "");
  const { verifyTOTP, verifyBackupCode } = auth().api;
  return limitGuesses("code", userId, headers, async () => {
    // Only a code from the app shows that it has been set up.
    const isFromApp = /^\d{6}$/.test(code) || status === 422;
    if (isFromApp) await claimAppCode(userId, code, status);
    const verifying = isFromApp
      ? verifyTOTP({ headers, body: { code }, returnHeaders: true })
      : verifyBackupCode({ headers, body: { code: backupCodeDigest(code) }, returnHeaders: true });
    return (await verifying.catch(explained(status))).headers;
  });
}

export async function awaitsSecondFactor(headers: Headers): Promise<boolean> {
  return (await auth().api.findChallenged({ headers })).userId !== undefined;
}

/** The second step of signing in, with either kind of code. */
export async function finishSignIn(headers: Headers, code: string): Promise<Headers> {
  const { userId } = await auth().api.findChallenged({ headers });
  // Beside a session, better-auth would check the code against that session's user instead.
  const session = await auth().api.getSession({ headers, query: { disableRefresh: true } });
  if (userId === undefined || session) throw refusal(401, "sign_in_lapsed");
  return checkCode(userId, headers, code, 401);
}

/** Nothing changes at sign-in until `confirmSecondFactor`. */
export async function beginSecondFactor(
  viewer: Viewer,
  headers: Headers,
  password: string,
): Promise<Enrolment> {
  await confirmPassword(viewer, headers, password, "password");
  const begun = await inRequestTransaction(() =>
    auth().api.enableTwoFactor({ headers, body: { password } }),
  ).catch(explained(422));
  if (begun.method !== "totp") throw new Error("better-auth began another kind of second factor.");
  const { totpURI: uri, backupCodes } = begun;
  return { uri, secret: new URL(uri).searchParams.get("secret") ?? "", backupCodes };
}

/** Gives the headers of the session that takes this one's place. */
export async function confirmSecondFactor(viewer: Viewer, headers: Headers, code: string): Promise<Headers> {
  requireSession(viewer);
  return checkCode(viewer.userId, headers, code, 422);
}

export async function renewBackupCodes(
  viewer: Viewer,
  headers: Headers,
  password: string,
): Promise<string[]> {
  await confirmPassword(viewer, headers, password, "password");
  const renewed = inRequestTransaction(() => auth().api.generateBackupCodes({ headers, body: { password } }));
  return (await renewed.catch(explained(422))).backupCodes;
}

export async function countBackupCodes({ userId }: Viewer): Promise<number> {
  const factor = await database().twoFactor.findUnique({ where: { userId } });
  return factor?.verified ? JSON.parse(factor.backupCodes).length : 0;
}

function dropSecondFactor(userId: string): Promise<void> {
  return transaction(async (db) => {
    await db.user.update({ where: { id: userId }, data: { twoFactorEnabled: false } });
    await db.twoFactor.deleteMany({ where: { userId } });
  });
}

export async function turnOffOwnSecondFactor(
  viewer: Viewer,
  headers: Headers,
  password: string,
): Promise<void> {
  await confirmPassword(viewer, headers, password, "password");
  await dropSecondFactor(viewer.userId);
}

/** For a user who has lost both the app and the codes. */
export async function turnOffSecondFactor(actor: Actor, userId: string): Promise<void> {
  requireAdministrator(actor);
  refuseKey(actor);
  if (userId === actor.userId) throw refusal(403, "own_account");
  await dropSecondFactor((await getUser(actor, userId)).id);
}
