import { setTimeout as sleep } from 'node:timers/promises';
import { logger } from '../../common/logger';
import type { Session } from '../../database/session';
import { judgeEndpoint } from '../endpoints/health';
import { readDestination } from '../endpoints/endpoint.store';
import { deliveryAttempts } from '../event.metrics';
import { toEventBody } from '../feed/event.store';
import { oneAtATime } from '../one-at-a-time';
import { type Attempt, type Claim, claimDue, recordAttempts } from './delivery.store';
import { retryWaitSeconds } from './retries';
import { type Destination, INTERRUPTED, type Reply, type Sender } from './sender.service';

/** Attempts at once: one more after each success, and half as many after a failure. */
const LEAST_AT_ONCE = 4;
const MOST_AT_ONCE = 64;

/** Without it, an endpoint that refuses at once would keep the database busy. */
const PAUSE_AFTER_FAILURE_MS = 100;

export type Transact = <Result>(work: (session: Session) => Promise<Result>) => Promise<Result>;

/** This instance's sending to one endpoint. Each has its own, so none waits for another. */
export class Courier {
  /** Records the attempts that have ended, and starts as many as there is room for. */
  readonly step = oneAtATime(() => this.exchange());

  private readonly underWay = new Set<Promise<void>>();
  private unrecorded: Attempt[] = [];
  private atOnce = LEAST_AT_ONCE;
  private steps = 0;
  private isStopping = false;

  constructor(
    private readonly endpointId: string,
    private readonly sender: Sender,
    private readonly transact: Transact,
  ) {}

  get isIdle(): boolean {
    return this.steps + this.underWay.size + this.unrecorded.length === 0;
  }

  /** A step that nobody waits for. If it fails, the dispatcher's next round says why. */
  wake(): void {
    this.step().catch(() => undefined);
  }

  /** Starts nothing more, and resolves once what is under way has ended. */
  async stop(): Promise<void> {
    this.isStopping = true;
    // What cannot be recorded is sent again when its lease ends.
    await this.step().catch(() => undefined);
    await Promise.all(this.underWay);
    await this.step().catch(() => undefined);
  }

  private async exchange(): Promise<void> {
    const { endpointId } = this;
    const room = this.isStopping ? 0 : this.atOnce - this.underWay.size;
    const ended = [...this.unrecorded];
    if (room <= 0 && ended.length === 0) return;

    this.steps += 1;
    const { claims, destination } = await this.transact(async (session) => {
      if (ended.length > 0) {
        await recordAttempts(session, endpointId, ended);
        await judgeEndpoint(
          session,
          endpointId,
          ended.map(({ reply }) => reply),
        );
      }
      const due = room > 0 ? await claimDue(session, endpointId, room) : [];
      return { claims: due, destination: due[0] && (await readDestination(session, endpointId)) };
    }).finally(() => (this.steps -= 1));

    this.unrecorded = this.unrecorded.slice(ended.length);
    if (destination) for (const claim of claims) this.start(destination, claim);
  }

  private start(destination: Destination, claim: Claim): void {
    const attempt = this.attempt(destination, claim)
      .catch((error: unknown) => logger.error({ error, eventId: claim.id }, 'delivery crashed'))
      .then(() => {
        this.underWay.delete(attempt);
        this.wake();
      });
    this.underWay.add(attempt);
  }

  private async attempt(destination: Destination, claim: Claim): Promise<void> {
    const reply = await this.sender.send(destination, toEventBody(claim));
    this.unrecorded.push({ claim, reply, waitSeconds: waitAfter(reply, claim) });
    if (reply === INTERRUPTED) return;
    deliveryAttempts.inc({ outcome: reply.error === null ? 'delivered' : 'failed' });
    if (reply.error === null) {
      this.atOnce = Math.min(this.atOnce + 1, MOST_AT_ONCE);
    } else {
      this.atOnce = Math.max(Math.floor(this.atOnce / 2), LEAST_AT_ONCE);
      await sleep(PAUSE_AFTER_FAILURE_MS);
    }
  }
}

function waitAfter(reply: Reply, { tries }: Claim): number | null {
  if (reply === INTERRUPTED) return 0;
  const waitSeconds = reply.error === null ? null : retryWaitSeconds(tries);
  return waitSeconds && Math.max(waitSeconds, reply.retryAfterSeconds);
}
