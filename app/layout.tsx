import type { Metadata } from "next";
import { cookies } from "next/headers";
import type { ReactNode } from "react";
import { THEME_COOKIE } from "@/components/shell/cookies";
import { MessagesProvider } from "@/components/shell/messages-provider";
import { Providers } from "@/components/shell/providers";
import { RequestIds } from "@/components/shell/request-ids";
import { directionOf } from "@/lib/i18n/direction";
import { messagesIn } from "@/lib/i18n/messages";
import { bundleOf } from "@/lib/i18n/messages/bundle";
import { currentRequestId } from "@/lib/request-id";
import { currentLocale } from "./request";
import "./globals.css";

export async function generateMetadata(): Promise<Metadata> {
  const product = messagesIn((await currentLocale()).language).shell.product;
  return { title: { default: product, template: `%s · ${product}` }, robots: { index: false } };
}

export default async function RootLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const locale = await currentLocale();
  return (
    <html
      lang={locale.language}
      dir={directionOf(locale.language)}
      data-theme={(await cookies()).get(THEME_COOKIE)?.value}
    >
      <body>
        <MessagesProvider locale={locale} version={bundleOf(locale.language).version}>
          <Providers locale={locale}>
            <RequestIds first={currentRequestId()}>{children}</RequestIds>
          </Providers>
        </MessagesProvider>
      </body>
    </html>
  );
}
