/** Fetches the next item while the current one is in use, so that a file is parsed while the database works. */
export async function* readAhead<Item>(source: AsyncIterable<Item>): AsyncGenerator<Item> {
  const items = source[Symbol.asyncIterator]();
  try {
    for (let current = await items.next(); !current.done;) {
      const next = items.next();
      // An error is thrown when the reader reaches that item, and never if the reader stops before it.
      next.catch(() => undefined);
      yield current.value;
      current = await next;
    }
  } finally {
    await items.return?.();
  }
}
