import { setTimeout as sleep } from 'node:timers/promises';
import type { Fleet } from '../rig/fleet';
import type { Instance } from '../rig/instance';

const PATIENCE_MS = 2000;
const RETRY_PAUSE_MS = 100;
const GIVE_UP_MS = 120_000;

export interface Request {
  /** POST, unless given. */
  method?: string;
  path: string;
  body?: object | string;
  headers: Record<string, string>;
}

export function attempt({ http }: Instance, { method = 'POST', path, body, headers }: Request) {
  return http.call(method, path, body, { headers, raw: typeof body === 'string' || undefined });
}

/** Delivers requests as a careful product does: the same request again, until it is answered. */
export function createTransport({ instances }: Fleet) {
  const counts = { requests: 0, retries: 0, copies: 0, events: 0, capped: 0 };
  let turn = 0;

  function nextInstance() {
    const serving = instances.filter(({ isInRotation }) => isInRotation);
    return serving[turn++ % serving.length];
  }

  async function untilAnswered(request: Request, doubts: { cutOffBy?: Instance; any: boolean }) {
    const deadlineMs = Date.now() + GIVE_UP_MS;
    while (Date.now() < deadlineMs) {
      const instance = nextInstance();
      counts.requests += 1;
      const answer = await attempt(instance, request).catch(() => undefined);
      if (answer && !isOutage(answer)) return answer;

      // A fault must not pass off a wallet that is being erased as proof that it struck.
      if (!answer?.body.message?.includes('being erased')) {
        instance.failures[answer ? 'unavailable' : 'broken'] += 1;
      }
      if (!answer && !doubts.any) doubts.cutOffBy = instance;
      else doubts.cutOffBy = undefined;
      doubts.any = true;
      counts.retries += 1;
      await sleep(RETRY_PAUSE_MS);
    }
    throw new Error(`No instance answered ${request.path} within ${GIVE_UP_MS} ms`);
  }

  /**
   * Sends a copy as well when the answer is slow, or at once if `twice`. Both are heard out:
   * one that was abandoned could still run, long after the other had been refused.
   */
  async function deliver(request: Request, twice = false) {
    const doubts = { cutOffBy: undefined, any: false };
    let copy;
    const sendCopy = () => {
      counts.copies += 1;
      copy = untilAnswered(request, doubts).catch((error) => error);
    };
    const original = untilAnswered(request, doubts);
    const timer = twice ? void sendCopy() : setTimeout(sendCopy, PATIENCE_MS);
    const answers = [await original.finally(() => clearTimeout(timer))];

    if (copy) answers.push(await copy);
    if (answers[1] instanceof Error) throw answers[1];
    if (!copy && doubts.cutOffBy && answers[0].headers['idempotent-replayed']) {
      doubts.cutOffBy.silentCommits += 1;
    }
    return { answers, wasInDoubt: doubts.any };
  }

  return { deliver, counts };
}

function isOutage({ status, body }) {
  return status === 503 || body.results?.some(({ statusCode }) => statusCode === 503);
}
