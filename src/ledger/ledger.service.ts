import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Settings } from '../config/settings';
import { byShard } from '../database/cluster/shard-map';
import { Database } from '../database/database';
import { isContention } from '../database/failures';
import type { Session } from '../database/session';
import type { AnswerTo, Command } from './commands';
import { diagnose } from './damage';
import { taskFor } from './engine/execute';
import { productOf, type Sender } from './origin';
import type { Outcome } from './outcomes';
import type { Answer } from './queue/call';
import { CommandQueue } from './queue/command-queue';
import { countOutcome } from './queue/metrics';
import { RefusalLog } from './refusals/refusal-log.service';
import { type Policy, Round } from './store/round';
import { commitInTwoPhases } from './store/shards';

/** A transaction in which a caller's own rows commit with the money that they describe. */
export interface LedgerTransaction {
  readonly session: Session;
  apply<Given extends Command>(command: Given): Promise<Outcome<AnswerTo<Given>>>;
  /** Outcomes in the commands' order. Keep to about a thousand commands. */
  applyAll(commands: readonly Command[]): Promise<Outcome[]>;
}

/** The only way to move money. */
@Injectable()
export class LedgerService implements OnApplicationShutdown {
  private readonly queue: CommandQueue;

  constructor(
    private readonly database: Database,
    @Inject(Settings) private readonly policy: Policy = {},
    private readonly refusals?: RefusalLog,
  ) {
    this.queue = new CommandQueue({ database, policy });
  }

  get isIdle(): boolean {
    return this.queue.isIdle;
  }

  /** Until it is, there is room for anybody. */
  get isCrowded(): boolean {
    return this.queue.isCrowded;
  }

  /** Lets a caller turn work away before it has spent anything on reading it. */
  isFullFor(sender: Sender): boolean {
    return this.queue.isFullFor(productOf(sender));
  }

  /** Commits the command in a group with others. Resolves only once its outcome is durable. */
  async submit<Given extends Command>(command: Given): Promise<Outcome<AnswerTo<Given>>> {
    const [answer] = (await this.queue.submit([command])) as [Answer];
    this.observe(command, answer);
    if (answer instanceof Error) throw answer;
    return answer as Outcome<AnswerTo<Given>>;
  }

  /** Like `submit` for commands that stand or fall alone. A failure is its command's answer. */
  async submitAll(commands: readonly Command[]): Promise<Answer[]> {
    const answers = await this.queue.submit(commands);
    commands.forEach((command, index) => this.observe(command, answers[index] as Answer));
    return answers;
  }

  /**
   * For rare writes that bring rows of their own. Everything is rolled back if `work` throws.
   * It may run more than once, so it must have no effect outside the database.
   */
  async transaction<Result>(work: (ledger: LedgerTransaction) => Promise<Result>): Promise<Result> {
    const deadlineMs = performance.now() + this.database.timeoutMs;
    for (;;) {
      const applied: [Command, Outcome][] = [];
      try {
        const result = await this.database.transaction(
          async (session) => {
            await commitInTwoPhases(session);
            return work(transactionOn(session, this.policy, applied));
          },
          Math.ceil(deadlineMs - performance.now()),
        );
        for (const [command, outcome] of applied) countAnswer(command, outcome);
        return result;
      } catch (error) {
        if (!isContention(error) || deadlineMs - performance.now() < 50) throw error;
      }
    }
  }

  /** What the commands' outcomes would be now. Nothing is saved. */
  preview(commands: readonly Command[]): Promise<Outcome[]> {
    return this.database.use(async (session) => {
      await session.begin();
      const outcomes = await decideAll(session, commands, { policy: this.policy, keep: false });
      await session.query('ROLLBACK');
      return outcomes;
    });
  }

  /** Commands whose callers hung up are still under way when the last response has left. */
  async onApplicationShutdown(): Promise<void> {
    while (!this.isIdle) await sleep(10);
  }

  private observe(command: Command, answer: Answer): void {
    countAnswer(command, answer);
    if (!(answer instanceof Error) && !answer.accepted) this.refusals?.note(command, answer);
  }
}

function transactionOn(
  session: Session,
  policy: Policy,
  applied: [Command, Outcome][],
): LedgerTransaction {
  const applyAll = async (commands: readonly Command[]) => {
    const outcomes = await decideAll(session, commands, { policy, keep: true }).catch(
      (error: unknown) => {
        const userIds = commands.map(({ userId }) => userId);
        throw diagnose(error, userIds);
      },
    );
    commands.forEach((command, index) => applied.push([command, outcomes[index] as Outcome]));
    return outcomes;
  };
  const apply = async <Given extends Command>(command: Given) =>
    (await applyAll([command]))[0] as Outcome<AnswerTo<Given>>;
  return { session, applyAll, apply };
}

async function decideAll(
  session: Session,
  commands: readonly Command[],
  { policy, keep }: { policy: Policy; keep: boolean },
) {
  const outcomes = new Array<Outcome>(commands.length);
  const tasks = commands.map((command, index) => ({ ...taskFor(command), index }));
  for (let undecided of byShard(session.shards, tasks, ({ command }) => command.userId)) {
    while (undecided.length > 0) {
      const round = await Round.open(session, undecided, 'wait', policy);
      undecided = undecided.filter((task) => {
        const outcome = round.decide(task);
        if (outcome) outcomes[task.index] = outcome;
        return !outcome;
      });
      // A further round must see what this one has expired.
      if (keep || undecided.length > 0) await session.pipeline(() => round.save());
    }
  }
  return outcomes;
}

function countAnswer({ kind, isTrial }: Command, answer: Answer): void {
  if (isTrial) return;
  let outcome = 'failed';
  if (!(answer instanceof Error)) {
    outcome = answer.accepted ? (answer.replayed ? 'replayed' : 'accepted') : answer.refusal.reason;
  }
  countOutcome(kind, outcome);
}
