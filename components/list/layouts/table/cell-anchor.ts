interface Anchor {
  contextElement: HTMLElement;
  getBoundingClientRect(): DOMRect;
}

/** Where a cell's editor stands. If someone else's change takes the row away, that is where the cell last was. */
export function anchorAt(cell: HTMLElement): Anchor {
  let last = cell.getBoundingClientRect();
  return {
    contextElement: cell,
    getBoundingClientRect: () => (cell.isConnected ? (last = cell.getBoundingClientRect()) : last),
  };
}
