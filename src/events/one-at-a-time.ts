/**
 * Runs `work` on demand, never twice at once. A call resolves with a run that began after it, and
 * all the calls that come during one run share the next.
 */
export function oneAtATime<Result>(work: () => Promise<Result>): () => Promise<Result> {
  let current: Promise<unknown> = Promise.resolve();
  let next: Promise<Result> | undefined;
  return () => {
    next ??= current.then(() => {
      next = undefined;
      return work();
    });
    current = next.catch(() => undefined);
    return next;
  };
}
