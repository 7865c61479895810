import { once } from 'node:events';
import { logger } from '../common/logger';
import { exitWith } from './exit';

/**
 * Follows the signals to stop. SIGTERM comes from a supervisor, whose load balancer needs `delayMs`
 * to take the instance out. The others come from a person, who need not wait for that. No signal
 * cuts an accepted request short: under npm, Ctrl-C comes twice.
 */
export class StopSignals {
  private readonly requested = new AbortController();
  private readonly due = new AbortController();

  constructor(
    private readonly delayMs: number,
    private readonly graceMs: number,
  ) {
    // SIGHUP too, so that closing the terminal does not leave the embedded database running.
    for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => this.on(signal));
  }

  get isRequested(): boolean {
    return this.requested.signal.aborted;
  }

  /** Settles at the first signal. */
  whenRequested = () => aborted(this.requested);

  /** Settles when it is time to take no more requests. */
  whenDue = () => aborted(this.due);

  private on(signal: string): void {
    const delayMs = signal === 'SIGTERM' ? this.delayMs : 0;
    setTimeout(() => this.due.abort(), delayMs).unref();
    if (this.isRequested) return;
    logger.info({ signal, delayMs }, 'stopping');
    this.requested.abort();
    const deadlineMs = delayMs + this.graceMs;
    setTimeout(() => {
      logger.error({ deadlineMs }, 'could not stop in time');
      exitWith(1);
    }, deadlineMs).unref();
  }
}

async function aborted({ signal }: AbortController): Promise<void> {
  if (!signal.aborted) await once(signal, 'abort');
}
