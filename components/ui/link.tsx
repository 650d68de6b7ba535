"use client";

import NextLink, { useLinkStatus } from "next/link";
import { useRouter } from "next/navigation";
import { type ComponentProps, type MouseEvent, type ReactNode, useTransition } from "react";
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

/** For links that come by the dozen. Next's own has many hooks for prefetching, which add up over a page of them. */
export function LightLink({
  children,
  onClick,
  ...props
}: ComponentProps<"a"> & { href: string }): ReactNode {
  const router = useRouter();
  const [isPending, startTransition] = useTransition();
  const follow = (event: MouseEvent<HTMLAnchorElement>): void => {
    onClick?.(event);
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    startTransition(() => router.push(props.href));
  };
  return (
    <a {...props} onClick={follow}>
      {children}
      {isPending && <ProgressBar />}
    </a>
  );
}
