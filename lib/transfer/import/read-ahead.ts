/** Makes each item while the one before is in use, so that a file is parsed while the database works. */
export async function* readAhead<Item>(source: AsyncIterable<Item>): AsyncGenerator<Item> {
  const items = source[Symbol.asyncIterator]();
  try {
    for (let current = await items.next(); !current.done;) {
      const next = items.next();
      // A failure is thrown in its turn, or not at all if the reader stops first.
      next.catch(() => undefined);
      yield current.value;
      current = await next;
    }
  } finally {
    await items.return?.();
  }
}
