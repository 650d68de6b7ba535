import clsx from "clsx";
import type { ReactNode } from "react";

interface PlainTableProps<Name extends string> {
  label: string;
  columns: readonly { name: Name; style: string }[];
  heading(name: Name): string;
  rows: { key: string; cells: Record<Name, ReactNode>; actions: ReactNode }[];
  /** Classes for the last column, which holds each row's actions. */
  actions: { width: string; style?: string };
}

/** A table of fixed columns, with no sorting or editing. */
export function PlainTable<Name extends string>({
  label,
  columns,
  heading,
  rows,
  actions,
}: PlainTableProps<Name>): ReactNode {
  return (
    <table aria-label={label} className="w-full table-fixed border-separate border-spacing-0">
      <thead>
        <tr className="*:sticky *:top-0 *:h-9 *:border-b *:bg-panel">
          {columns.map(({ name, style }) => (
            <th key={name} scope="col" className={`px-3 text-start font-medium text-muted ${style}`}>
              {heading(name)}
            </th>
          ))}
          <td className={actions.width} />
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={row.key} className="hover:bg-panel">
            {columns.map(({ name, style }) => (
              <td key={name} className={`h-10 truncate border-b px-3 ${style}`}>
                {row.cells[name]}
              </td>
            ))}
            <td className={clsx("border-b", actions.style)}>{row.actions}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
