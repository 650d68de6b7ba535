import { expect, test } from "vitest";
import { isPersonalNumber, isSecretColumn } from "./secret-columns";
import type { Table } from ".";

/** The secret ones among columns written as `name` or `name:type`. */
function secretsIn(name: string, written: string) {
  const columns = written.split(/\s+/).map((one, number) => {
    const [column, type = "text"] = one.split(":");
    return { name: column, type, number };
  });
  const table = { name, columns, foreignKeys: [] } as unknown as Table;
  return columns.filter((column) => isSecretColumn(table, column)).map((column) => column.name);
}

test.each([
  ["auth_user", "password", "username email last_login:timestamptz password_changed_at:timestamptz"],
  ["authtoken_token", "key", "created:timestamptz user_id:int4"],
  ["knox_authtoken", "digest token_key", "expiry:timestamptz"],
  ["otp_totp_totpdevice", "key", "name digits:int2"],
  ["rest_framework_api_key_apikey", "hashed_key", "id prefix name"],
  ["django_session", "session_key session_data", "expire_date:timestamptz"],
  [
    "users",
    "encrypted_password reset_password_token confirmation_token unlock_token password_digest remember_digest otp_secret otp_backup_codes tokens:json",
    "reset_password_sent_at:timestamp unconfirmed_email otp_required_for_login:bool has_password:bool",
  ],
  [
    "Account",
    "refresh_token access_token id_token session_state",
    "token_type scope provider providerAccountId",
  ],
  ["account", "accessToken refreshToken idToken password", "accountId accessTokenExpiresAt:timestamp"],
  ["session", "token", "id userAgent ipAddress expiresAt:timestamp"],
  ["twoFactor", "secret backupCodes", "id userId"],
  ["jwks", "privateKey", "publicKey"],
  [
    "users",
    "remember_token two_factor_secret two_factor_recovery_codes",
    "two_factor_confirmed_at:timestamp",
  ],
  ["sessions", "id payload", "user_agent last_activity:int4"],
  ["oauth_access_tokens", "id", "name scopes"],
  ["password", "passwordhash passwordsalt", "rowguid:uuid"],
  ["integration", "API_KEY client_secret smtp_pass secret_key_base pin:int4", "client_id key_name"],
  ["setting", "", "key value sort_key cache_key idempotency_key foreign_key role_key keywords monkey"],
  ["usage", "", "token_count:int4 total_tokens:int4 tokenizer next_page_token password_policy"],
  ["trip", "", "boarding_pass compass passenger secretary pin_code confirmation_code salt:numeric"],
  ["commit", "", "hash content_hash digest hashtag geohash"],
  ["sessions", "", "id title room data:jsonb"],
])("%s has the secrets “%s”", (table, secret, innocent) => {
  const names = secret.split(" ").flatMap((one) => one.split(":")[0] || []);
  expect(secretsIn(table, `${secret} ${innocent}`.trim())).toEqual(names);
});

test("national ids are told from other numbers", () => {
  const personal = [
    "nationalidnumber",
    "SSN",
    "customerSsn",
    "pesel",
    "passport_no",
    "tax_id",
    "national_id",
  ];
  const others = ["order_number", "business", "destination", "syntax", "id", "personal_note"];
  expect([...personal, ...others].filter(isPersonalNumber)).toEqual(personal);
});
