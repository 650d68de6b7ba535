// As a server component it would be drawn into every page, in case that were needed.
"use client";

export { NotFoundScreen as default } from "@/components/shell/screens";
