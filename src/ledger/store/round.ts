import { setTimeout as sleep } from 'node:timers/promises';
import { Counter } from 'prom-client';
import type { Settings } from '../../config/settings';
import type { Session } from '../../database/session';
import { withRowsOf } from '../damage';
import type { Circumstances } from '../engine/carry-out';
import type { Draft } from '../engine/draft';
import { applyDue, needsOfDue } from '../engine/due';
import { execute, needsOf, type Task } from '../engine/execute';
import type { Outcome } from '../outcomes';
import { refusal } from '../rules/rule';
import { type Locking, lockWallets } from './lock-wallets';
import { saveWallets } from './save-wallets';
import { inShardOf, type ShardSession } from './shards';
import type { Limits, Want } from './table';
import { TABLES } from './tables';

/** A shared group takes on little for each wallet. One that needs more goes on in a lane alone. */
const LIMITS: Record<Locking, Limits> = {
  skip: { grants: 512, dueRows: 32, shareBytes: 4096 },
  wait: { grants: 200_000, dueRows: 1000, shareBytes: 2 ** 30 },
};

/** About what another wallet's charge takes. */
const PAUSE_BEFORE_SAVE_MS = 10;

const TOO_MANY_GRANTS = refusal('balance_limit_exceeded', {
  reason: 'too_many_grants',
  message: 'One write can draw on at most 200,000 grants; split it',
});

const renewals = new Counter({
  name: 'wallet_allowance_renewals_total',
  help: 'Allowances that paid for a new period. One whose commit fails is counted again.',
});

/** The settings that the rules follow. */
export type Policy = Pick<Settings, 'lowBalanceMicros'>;

/** One pass over some wallets of one shard, inside a transaction: lock, load, decide, save. */
export class Round {
  /** The users whose wallets this round has tried to create. */
  readonly created = new Set<string>();

  private constructor(
    private readonly session: ShardSession,
    private readonly drafts: ReadonlyMap<string, Draft>,
    private readonly circumstances: Circumstances,
    private readonly locking: Locking,
  ) {}

  static async open(
    session: Session,
    tasks: readonly Task[],
    locking: Locking,
    { lowBalanceMicros }: Policy,
  ): Promise<Round> {
    const userIds = [...new Set(tasks.map(({ command }) => command.userId))];
    const inShard = inShardOf(session, userIds);
    const { drafts, nowMs } = await lockWallets(inShard, userIds, tasks, locking);
    const round = new Round(inShard, drafts, { nowMs, lowBalanceMicros }, locking);
    await round.catchUp();
    await round.load(() => {
      const wants: Want[] = [];
      for (const task of tasks) {
        const draft = drafts.get(task.command.userId);
        if (draft && !draft.isBehind) wants.push([draft, needsOf(draft, task)]);
      }
      return wants;
    });
    return round;
  }

  /** `undefined` if the wallet is locked elsewhere or needs more: try in a later round. */
  decide(task: Task): Outcome | undefined {
    const draft = this.drafts.get(task.command.userId);
    if (!draft || draft.isBehind) return undefined;
    const { grants, balanceMicros, suspended } = draft;
    // Asked again, since the commands before this one may have changed what it spends.
    if (grants.unloadedMicros > 0n && !grants.covers(needsOf(draft, task).spendMicros ?? 0n)) {
      if (!draft.isChanged && this.locking === 'wait' && grants.loadedCount >= LIMITS.wait.grants) {
        const found = { exists: true, balanceMicros, suspended };
        return { accepted: false, found, refusal: TOO_MANY_GRANTS };
      }
      draft.isBehind = true;
      return undefined;
    }
    return execute(draft, task, this.circumstances);
  }

  /** Starts the statements that save what was decided since the last call, for the caller's pipeline. */
  save(): Promise<unknown>[] {
    const changed = this.changedDrafts();
    if (changed.length === 0) return [];
    const writes = this.saveWallets(changed);
    for (const table of TABLES) writes.push(...(table.save?.(this.session, changed) ?? []));
    this.markSaved(changed);
    return writes;
  }

  /** Whether saving at once would keep the process from other wallets for long. */
  get isBulky(): boolean {
    const isLarge = (draft: Draft) => draft.grants.unsavedCount + draft.unsavedEntries.length > 500;
    return this.locking === 'wait' && this.changedDrafts().some(isLarge);
  }

  /** Saves one table at a time. Other wallets are served before each, while the database works. */
  async saveInSteps(): Promise<void> {
    const { session } = this;
    const changed = this.changedDrafts();
    await sleep(PAUSE_BEFORE_SAVE_MS);
    await session.pipeline(() => this.saveWallets(changed));
    for (const table of TABLES) await session.pipeline(() => table.save?.(session, changed) ?? []);
    this.markSaved(changed);
  }

  private changedDrafts(): Draft[] {
    return [...this.drafts.values()].filter(({ isChanged }) => isChanged);
  }

  private saveWallets(drafts: readonly Draft[]): Promise<unknown>[] {
    for (const { userId, isStored } of drafts) if (!isStored) this.created.add(userId);
    return saveWallets(this.session, drafts);
  }

  private markSaved(drafts: readonly Draft[]): void {
    for (const draft of drafts) {
      if (draft.renewalCount > 0) renewals.inc(draft.renewalCount);
      draft.markSaved();
    }
  }

  private async catchUp(): Promise<void> {
    const { nowMs } = this.circumstances;
    const due = [...this.drafts.values()].filter(({ nextDueMs }) => nextDueMs <= nowMs);
    if (due.length === 0) return;
    await this.load(() => due.map((draft) => [draft, needsOfDue(draft, nowMs)]));
    const { dueRows } = LIMITS[this.locking];
    for (const draft of due) {
      // A lane can take more at once, and so is less likely to judge a moment by half of it.
      const isWhole = draft.grants.reaches(nowMs) && !draft.hasUnloadedHolds;
      draft.isBehind ||= this.locking === 'skip' && !isWhole;
      if (draft.isBehind) continue;
      withRowsOf(draft.userId, () => applyDue(draft, this.circumstances, dueRows));
    }
  }

  /** Reads until nothing that is wanted is missing: one round trip for each step, and often none. */
  private async load(wanted: () => readonly Want[]): Promise<void> {
    for (;;) {
      const wants = wanted();
      const reads = await this.session.pipeline(() =>
        TABLES.flatMap((table) => table.load?.(this.session, wants, LIMITS[this.locking]) ?? []),
      );
      if (reads.length === 0) return;
    }
  }
}
