import type { Column, Table } from "./types";

/**
 * Tells from names and types which columns hold passwords, hashes, tokens and keys. A name's last word says what it is:
 * `reset_token` is a token, and `token_type` is a type.
 */

/** Without case or separators, so that `api_key`, `apiKey` and `apikey` are one name. */
export const squashed = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** How a value is stored, which may follow its name: `password_hash`, `otp_secret_encrypted`. */
const STORED_AS =
  "(hash|hashed|digest|salt|crypt|enc|md5|sha|bcrypt|plain|plaintext|raw|value|string|hex|base|pem)*";

const KEY_USES =
  "api|secret|private|priv|access|auth|authentication|encryption|decryption|crypto|signing|session|licen[cs]e|activation|" +
  "confirmation|verification|reset|recovery|master|client|app|application|consumer|otp|hmac|webhook|stream|shared|token|servicerole";

const SECRET = new RegExp(
  `(${[
    "pass(word|wd|phrase|code)s?(confirmation|history|old|new)?|pwd|kennwort|passwort|motdepasse|contrase[nñ]a|has[lł]o",
    "(smtp|ftp|db|mail|user|admin|proxy)(pass|pw)",
    "secrets?|credentials?|jwt|psk",
    "(?<!page|sync|cursor|continuation)token|(access|refresh|api|auth)tokens",
    `(${KEY_USES})keys?`,
    "(backup|recovery|reset|verification|activation|otp|mfa|twofactor|login|auth)codes?|codeverifier",
    "(security|secret)answer|securitystamp|sessiondata|sessionstate|otp(seed)?",
  ].join("|")})${STORED_AS}$`,
);

/** Too short to look for at the end of a longer name. */
const SECRET_ALONE = new RegExp(`^(hashed|card)?(pass|pw|pin|cvv|cvc|salt|otp)${STORED_AS}$`);

const SCRAMBLED = new RegExp(
  "^(encrypted|crypted)(?!by|with)|(encrypted|ciphertext)$|^hashedkey$|" +
    "^(key|remember|activation|reset|confirmation|session|invitation|unlock|auth|verification)(hash|digest)$",
);

/** A table whose rows are themselves tokens or keys. */
const OF_TOKENS =
  /(token|secret|credential|session|verification|emailconfirmation|passwordreset|otp.*device|authcode|(api|access|auth|private|signing|licen[cs]e)key|^key)s?$/;
const IN_TOKENS = /^(key|value|code|hash|digest|sid|sess|sessionid|payload)$/;

/** A table whose ids are what a client presents, unless another column is. */
const OF_BEARER_IDS = /((access|refresh|auth|api|reset)token|authcode)s?$/;

const OF_PEOPLE = /(user|account|admin|member|login|customer|person|people|identit(y|ie))s?$/;
export const holdsPeople = ({ name }: Table): boolean => OF_PEOPLE.test(squashed(name));

const IN_PEOPLE = /^(hash|digest|tokens|(confirmation|access|security|unlock)code)$/;

/** A flag, a count or a date says something about a secret, and is not one. */
const HOLDS_TEXT = /^(text|varchar|bpchar|citext|bytea|uuid|json|jsonb|other)$/;

const SESSIONS = /^(django|user|auth|http|web|login|spring|account|admin|app|betterauth|nextauth)?sessions?$/;
const IN_SESSIONS = /^(sid|sess|token|payload|data|useragent|expires?(at|date)?|activeexpires)$/;

/** Sign-in sessions, as opposed to those of a conference or a course. */
export function isSessionTable({ name, columns }: Table): boolean {
  const has = (pattern: RegExp): boolean => columns.some((column) => pattern.test(squashed(column.name)));
  if (!/sessions?$/.test(squashed(name)) || has(/^(name|title)$/)) return false;
  return has(/^session(key|token|data)$/) || (SESSIONS.test(squashed(name)) && has(IN_SESSIONS));
}

function isSecretName(tableName: string, columnName: string): boolean {
  const [table, name] = [squashed(tableName), squashed(columnName).replace(/\d/g, "")];
  return (
    [SECRET, SECRET_ALONE, SCRAMBLED].some((pattern) => pattern.test(name)) ||
    (OF_TOKENS.test(table) && !/sessions?$/.test(table) && IN_TOKENS.test(name)) ||
    (OF_PEOPLE.test(table) && IN_PEOPLE.test(name))
  );
}

function isBearerId(table: Table): boolean {
  const hasToken = table.columns.some(({ name }) => /(token|key|hash|digest)$/.test(squashed(name)));
  return !hasToken && (isSessionTable(table) || OF_BEARER_IDS.test(squashed(table.name)));
}

/** PaperTrail, Audited, django-reversion and django-auditlog keep whole rows of other tables, with their passwords. */
function holdsCopiedRows({ name: table, columns }: Table, name: string): boolean {
  if (columns.some((column) => column.name === "whodunnit")) return /^object(changes)?$/.test(name);
  if (/^(reversion_version|auditlog_logentry)$/.test(table)) {
    return /^(serializeddata|changes(text)?)$/.test(name);
  }
  return name === "auditedchanges";
}

export function isSecretColumn(table: Table, column: Column): boolean {
  const name = squashed(column.name);
  if (/^int[248]$/.test(column.type)) return /^(pin|otp|cvv|cvc|passcode|otpcode)$/.test(name);
  if (!HOLDS_TEXT.test(column.type)) return false;
  const copiesSecret = table.foreignKeys.some(({ columns, target, targetColumns }) =>
    isSecretName(target.name, targetColumns[columns.indexOf(column.name)] ?? ""),
  );
  return (
    copiesSecret ||
    holdsCopiedRows(table, name) ||
    isSecretName(table.name, column.name) ||
    isSecretName(
      table.prisma?.name ?? "",
      table.prisma?.fields.find((field) => field.column === column.name)?.name ?? "",
    ) ||
    (isSessionTable(table) && (IN_TOKENS.test(name) || name === "data")) ||
    (name === "id" && isBearerId(table))
  );
}

export function hasSecret(table: Table, names: string[] = []): boolean {
  return table.columns.some((column) => names.includes(column.name) && isSecretColumn(table, column));
}

const HASH_OR_KEY =
  /^(\$(2[abxy]?|[156]|argon2\w*|scrypt|pbkdf2[\w-]*|P)\$|(pbkdf2_\w+|argon2|bcrypt\w*|scrypt)\$|eyJ[\w-]+\.eyJ|-----BEGIN [A-Z ]*PRIVATE KEY|[sr]k_(live|test)_)/;

/** Whether a value has the form of a password's hash, a signed token or a private key. */
export function isHashOrKey(value: string): boolean {
  return HASH_OR_KEY.test(value);
}

const PERSONAL_NUMBER = new RegExp(
  "(national|personal|citizen|government|gov|tax|taxpayer|identity)(id|identity|identification|insurance)?(number|no|nr|num|code)$|" +
    "(national|personal|citizen|government|gov|tax|taxpayer)id$|socialsecurity|socialinsurance|passport(number|no|nr|id)?$|" +
    "driv(er|ers|ing)licen[cs]e|(card|idcard|account)(number|no)$|codicefiscale|personnummer|aadhaa?r",
);
const PERSONAL_NUMBER_WORD =
  /(^|[^a-z])(ssn|sin|nin|nino|tin|pesel|dni|nie|nif|cpf|curp|bsn|cnp|nric|iban)($|[^a-z])/;

/** A national id, or the number of a passport, a card or a bank account. It may be a field, but never a title. */
export function isPersonalNumber(name: string): boolean {
  const words = name.replace(/(\p{Ll})(\p{Lu})/gu, "$1_$2").toLowerCase();
  return PERSONAL_NUMBER.test(squashed(name)) || PERSONAL_NUMBER_WORD.test(words);
}
