import { type Failure, isFailure, timedOut } from './failure';

/** With these, a wallet that is down costs a call at most 1.5 s of waiting. */
const MAX_ATTEMPTS = 5;
const FIRST_BACKOFF_MS = 100;

type Attempt<Value> = (signal: AbortSignal) => Promise<Value>;

/** Repeats an attempt while it fails in passing, and gives up by `timeoutMs` whatever it does. */
export async function withRetries<Value>(
  timeoutMs: number | Failure,
  attempt: Attempt<Value>,
): Promise<Value> {
  if (isFailure(timeoutMs)) throw timeoutMs;
  const controller = new AbortController();
  let timer: number | undefined;
  // Raced, not only signalled: an instrumented fetch may lose the signal.
  const deadline = new Promise<never>((_, reject) => {
    timer = setTimeout(() => {
      reject(timedOut(timeoutMs));
      controller.abort();
    }, timeoutMs);
  });
  const deadlineMs = performance.now() + timeoutMs;
  try {
    return await Promise.race([deadline, repeat(attempt, controller.signal, deadlineMs)]);
  } finally {
    clearTimeout(timer);
  }
}

async function repeat<Value>(attempt: Attempt<Value>, signal: AbortSignal, deadlineMs: number) {
  for (let attempts = 1; ; attempts++) {
    try {
      return await attempt(signal);
    } catch (thrown) {
      if (!isFailure(thrown) || !thrown.isPassing || attempts === MAX_ATTEMPTS) throw thrown;
      // Added to Retry-After, so that callers who were told the same time do not return together.
      const backoffMs = FIRST_BACKOFF_MS * 2 ** (attempts - 1) * (0.5 + Math.random() / 2);
      const waitMs = (thrown.details.retryAfterMs ?? 0) + backoffMs;
      if (performance.now() + waitMs >= deadlineMs) throw thrown;
      await new Promise((resolve) => setTimeout(resolve, waitMs));
      signal.throwIfAborted();
    }
  }
}
