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
