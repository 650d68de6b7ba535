"use client";

import NextLink, { useLinkStatus } from "next/link";
import type { ComponentProps, ReactNode } from "react";
import { createPortal } from "react-dom";

export function ProgressBar(): ReactNode {
  return createPortal(
    <div aria-hidden className="fixed inset-s-0 top-0 z-60 h-0.5 animate-progress bg-accent" />,
    document.body,
  );
}

function Pending(): ReactNode {
  return useLinkStatus().pending && <ProgressBar />;
}

/** Never prefetches, since a list has hundreds of links and every page is live data. */
export function Link({ children, ...props }: ComponentProps<typeof NextLink>): ReactNode {
  return (
    <NextLink prefetch={false} {...props}>
      {children}
      <Pending />
    </NextLink>
  );
}
