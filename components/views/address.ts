import type { ViewLink } from "@/lib/views";

export function viewAddress({ model, id }: Pick<ViewLink, "model" | "id">): string {
  return `/m/${model}?view=${id}`;
}
