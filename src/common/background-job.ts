import type { OnApplicationBootstrap, OnModuleDestroy } from '@nestjs/common';
import { logger } from './logger';

/** Repeats `work`, with a pause between runs. A failed run is logged, and the next one goes on. */
export class BackgroundJob {
  private timer?: NodeJS.Timeout;
  private running?: Promise<void>;
  private readonly stopping = new AbortController();
  private failing = false;

  constructor(
    private readonly name: string,
    private readonly pauseMs: number,
    private readonly work: (stopping: AbortSignal) => Promise<unknown>,
  ) {}

  /** `step` does a bounded piece of work, and says whether more may be left. */
  static inSteps(name: string, pauseMs: number, step: () => Promise<boolean>): BackgroundJob {
    return new BackgroundJob(name, pauseMs, async (stopping) => {
      while (!stopping.aborted && (await step()));
    });
  }

  start(): void {
    if (this.stopping.signal.aborted) return;
    this.timer = setTimeout(() => {
      this.running = this.runOnce().then(() => this.start());
    }, this.pauseMs).unref();
  }

  /** Waits for a run in progress. */
  async stop(): Promise<void> {
    this.stopping.abort();
    clearTimeout(this.timer);
    await this.running;
  }

  private async runOnce(): Promise<void> {
    try {
      await this.work(this.stopping.signal);
      if (this.failing) logger.info({ job: this.name }, 'background job works again');
      this.failing = false;
    } catch (error) {
      // One line for an outage, not one for each run.
      if (!this.failing) logger.warn({ job: this.name, error }, 'background job failed');
      this.failing = true;
    }
  }
}

/** A provider whose jobs start with the application, and have ended before the database closes. */
export abstract class BackgroundWorker implements OnApplicationBootstrap, OnModuleDestroy {
  protected abstract readonly jobs: readonly BackgroundJob[];

  onApplicationBootstrap(): void {
    for (const job of this.jobs) job.start();
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all(this.jobs.map((job) => job.stop()));
  }
}

/** A step that works on all items at once. It fails only once all have ended, so none outlives its job. */
export async function workOnAll<Item>(
  items: readonly Item[],
  work: (item: Item) => Promise<unknown>,
): Promise<boolean> {
  const running = items.map(work);
  await Promise.allSettled(running);
  await Promise.all(running);
  return items.length > 0;
}
