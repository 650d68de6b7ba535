import { expect, it } from "vitest";
import { readMailSettings } from "./mail-settings";

const FROM = "office@example.com";

it.each([
  ["smtp://mail.example.com", 587, "required", true],
  ["smtp://mail.example.com:465", 465, "tls", true],
  ["smtps://mail.example.com/", 465, "tls", true],
  ["smtp://127.0.0.1.example.com:25", 25, "required", true],
  ["smtp://relay:25?requireTLS=false", 25, "offered", true],
  ["smtp://relay:25?ignoreTLS=true", 25, "never", true],
  ["smtp://relay?tls.rejectUnauthorized=false", 587, "required", false],
  ["smtp://localhost:25", 25, "offered", false],
  ["smtp://[::1]:25", 25, "offered", false],
])("reads %s", (url, port, encryption, checksCertificate) => {
  expect(readMailSettings(url, FROM)?.server).toMatchObject({ port, encryption, checksCertificate });
});

it("reads a login and a sender's name", () => {
  expect(readMailSettings("smtp://a%40b.pl:p%2Fw%23@host", '"Żuraw, Ltd" <biuro@example.com>')).toMatchObject(
    {
      server: { host: "host", login: { user: "a@b.pl", pass: "p/w#" } },
      from: { name: "Żuraw, Ltd", address: "biuro@example.com" },
    },
  );
  expect(readMailSettings(undefined, FROM)).toBeUndefined();
});

it.each([
  "me:hunter2@host",
  "https://me:hunter2@host",
  "smtp://me:hunter2#x@host",
  "smtp://me:12/hunter2@host",
  "smtp://me:12?hunter2@host",
  "smtp://me:hunter2%@host",
  "smtp://me:hunter2@host?sendmail=true",
  "smtp://me:hunter2@host?secure=yes",
])("refuses %s, and does not quote the password", (url) => {
  expect(() => readMailSettings(url, FROM)).toThrow(/^FIELDHOUSE_SMTP_URL (?!.*hunter2)/);
});

it.each([undefined, "office", "a@example.com, b@example.com", "A\r\nBcc: x <a@example.com>"])(
  "refuses the sender %j",
  (from) => expect(() => readMailSettings("smtp://host", from)).toThrow("FIELDHOUSE_MAIL_FROM must be"),
);
