import type { ComponentProps, ComponentType, ReactNode } from "react";

/**
 * next.config.js puts this in place of what lucide-react makes its icons with. Its own are a fifth of the elements
 * and attributes of a page. These have their shapes written once, and get their strokes from `.lucide`.
 */

interface IconData {
  name: string;
  node: [tag: string, attributes: Record<string, string>][];
}

function markupOf([tag, attributes]: IconData["node"][number]): string {
  const written = Object.entries(attributes).map(([name, value]) =>
    name === "key" ? "" : ` ${name}="${value}"`,
  );
  return `<${tag}${written.join("")}></${tag}>`;
}

export default function createIcon({ name, node }: IconData): ComponentType<ComponentProps<"svg">> {
  const shapes = { __html: node.map(markupOf).join("") };
  return function Icon({ className, children, ...props }): ReactNode {
    const isNamed = Boolean(children ?? props["aria-label"] ?? props.role);
    return (
      <svg
        viewBox="0 0 24 24"
        aria-hidden={!isNamed || undefined}
        className={`lucide lucide-${name}${className ? ` ${className}` : ""}`}
        {...props}
        dangerouslySetInnerHTML={children ? undefined : shapes}
      >
        {children && (
          <>
            {children}
            <g dangerouslySetInnerHTML={shapes} />
          </>
        )}
      </svg>
    );
  };
}
