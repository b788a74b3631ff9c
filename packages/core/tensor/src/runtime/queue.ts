let queue: Promise<unknown> = Promise.resolve();

/** Tasks run one at a time, so that each sees the variables as the one before left them. */
export function inTurn<T>(task: () => Promise<T>): Promise<T> {
  const result = queue.then(task);
  queue = result.catch(() => undefined);
  return result;
}
