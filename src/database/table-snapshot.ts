import { BackgroundJob, BackgroundWorker } from '../common/background-job';
import type { Database } from './database';
import type { Session } from './session';

const POLL_PAUSE_MS = 200;

/** Under a second, so that a change holds on every instance within one, or the instance refuses. */
const MAX_AGE_MS = 900;

/** For contents that change at times of the database's clock, with no write. */
interface Schedule<Contents> {
  nextChangeMs(contents: Contents): number;
  advance(contents: Contents, nowMs: number): Contents;
}

interface Loaded<Contents> {
  readonly revision: string;
  readonly contents: Contents;
  // Both by `performance.now()`. The change comes no sooner than this.
  readonly trueAtMs: number;
  readonly changesAtMs: number;
}

/** A small table kept in memory, so that a charge does not query it. */
export class TableSnapshot<Contents> extends BackgroundWorker {
  private loaded?: Loaded<Contents>;
  private polling?: Promise<void>;
  readonly jobs: readonly BackgroundJob[];

  constructor(
    private readonly database: Database,
    private readonly table: string,
    private readonly load: (session: Session, nowMs: number) => Promise<Contents>,
    private readonly schedule?: Schedule<Contents>,
  ) {
    super();
    this.jobs = [new BackgroundJob(`refresh ${table}`, POLL_PAUSE_MS, () => this.poll())];
  }

  /** The contents as they were under a second ago. Waits, or fails, rather than give older ones. */
  current(): Contents | Promise<Contents> {
    const nowMs = performance.now();
    // Once a scheduled change may be due, only the database can say whether it is.
    const mayHaveChanged = this.loaded && this.loaded.changesAtMs <= nowMs;
    const oldestMs = mayHaveChanged ? nowMs : nowMs - MAX_AGE_MS;
    return this.loaded && this.loaded.trueAtMs >= oldestMs
      ? this.loaded.contents
      : this.asOf(oldestMs);
  }

  /** Call after a commit that changed the table, so that this instance's next answer shows it. */
  async catchUp(): Promise<void> {
    await this.asOf(performance.now()).catch(() => {
      this.loaded = undefined;
    });
  }

  private async asOf(timeMs: number): Promise<Contents> {
    while (!this.loaded || this.loaded.trueAtMs < timeMs) await this.poll();
    return this.loaded.contents;
  }

  private poll(): Promise<void> {
    this.polling ??= this.database
      .urgently(async (session) => {
        const trueAtMs = performance.now();
        // Read before the rows: a change between the two is then loaded again, never missed.
        const [row] = await session.query<{ revision: string; now: Date }>(
          'SELECT revision, ledger_now() AS now FROM revisions WHERE table_name = $1',
          [this.table],
        );
        if (!row) throw new Error(`The revisions table has no row for ${this.table}`);
        const { revision } = row;
        const nowMs = row.now.getTime();
        const { loaded, schedule } = this;
        let contents =
          loaded?.revision === revision ? loaded.contents : await this.load(session, nowMs);
        if (schedule && schedule.nextChangeMs(contents) <= nowMs) {
          contents = schedule.advance(contents, nowMs);
        }
        const waitMs = (schedule?.nextChangeMs(contents) ?? Infinity) - nowMs;
        // The clock is cut to the millisecond, so up to one more has passed.
        this.loaded = { revision, contents, trueAtMs, changesAtMs: trueAtMs + waitMs - 1 };
      })
      .finally(() => {
        this.polling = undefined;
      });
    return this.polling;
  }
}
