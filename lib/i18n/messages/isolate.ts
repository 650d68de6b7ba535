import { isolated } from "../direction";
import type { MessageTree } from "./areas";

function isolateIn(message: string): string {
  // Braces alternate: an argument, a branch of its plural or select, an argument in that branch.
  let depth = 0;
  return message.replace(/\{\w+\}|[{}]/g, (found) => {
    if (found === "{") depth += 1;
    else if (found === "}") depth -= 1;
    else if (depth % 2 === 0 && found !== message) return isolated(found);
    return found;
  });
}

/** Keeps a Latin title or a negative number whole in a right-to-left sentence, with no care from translators. */
export function isolateArguments(tree: MessageTree): MessageTree {
  return Object.fromEntries(
    Object.entries(tree).map(([key, value]) => [
      key,
      typeof value === "string" ? isolateIn(value) : isolateArguments(value),
    ]),
  );
}
