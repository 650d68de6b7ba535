"use client";

import { NextIntlClientProvider } from "next-intl";
import { type ReactNode, use } from "react";
import { preload } from "react-dom";
import { cachedByArguments } from "@/lib/i18n/intl";
import { type Locale, type ProductLanguage, wordingTag } from "@/lib/i18n/locale";
import type { Messages } from "@/lib/i18n/messages";

const RETRY_MS = 2000;

/** Nothing can be drawn without them, not even an error, so this tries until it has them. */
async function download(address: string): Promise<Messages> {
  for (;;) {
    const messages = await fetch(address)
      .then((response) => (response.ok ? response.json() : undefined))
      .catch(() => undefined);
    if (messages) return messages;
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

// The bundler drops the server's branch from the browser's script, and every language with it.
const load = cachedByArguments((language: ProductLanguage, address: string): Promise<Messages> =>
  typeof window === "undefined"
    ? import("@/lib/i18n/messages").then(({ messagesIn }) => messagesIn(language))
    : download(address),
);

interface Props {
  locale: Locale;
  /** Of the language's messages. */
  version: string;
  children: ReactNode;
}

/** The page stays as the server drew it until the messages are here, which is at once when they are cached. */
export function MessagesProvider({ locale, version, children }: Props): ReactNode {
  const address = `/messages/${locale.language}?v=${version}`;
  if (typeof window === "undefined") preload(address, { as: "fetch", crossOrigin: "anonymous" });
  return (
    <NextIntlClientProvider
      locale={wordingTag(locale)}
      timeZone={locale.timeZone}
      messages={use(load(locale.language, address))}
    >
      {children}
    </NextIntlClientProvider>
  );
}
