import type { Shard } from '../../database/cluster/shard-map';
import { OverloadedError } from '../../database/failures';
import type { Command } from '../commands';
import { productOf } from '../origin';
import type { Locking } from '../store/lock-wallets';
import { type Answer, Call, type Ticket } from './call';
import { type Books, commitGroup, lateAnswer, type Setback } from './commit-group';
import { lockWaits, queueDepth } from './metrics';
import { type Line, MAX_GROUP_SIZE, ReadyLines } from './ready-lines';
import { Room } from './room';

/** A product that has much in the queue may add nothing to a wallet with this many waiting. */
const LONG_LINE = 256;
const LARGEST_CALL = 1000;

/** Shared groups at once on each server, so that one that is down holds up no other's wallets. */
const GROUPS_PER_WORKER = 2;
/** Transactions at once in which one wallet waits for its lock, or needs much. */
const LANES = 4;

const TICK_MS = 20;

/**
 * Group commit. Commands that arrive while a transaction is in flight share the next one, and an
 * idle queue waits for nothing. Each line is in `ready`, in `setAside`, or in a transaction.
 */
export class CommandQueue {
  private readonly calls = new Set<Call>();
  private readonly room = new Room();
  private readonly lines = new Map<string, Line>();
  /** A group is of one shard. The one that has waited longest comes first. */
  private readonly ready = new Map<Shard, ReadyLines>();
  private readonly setAside = new Map<Line, Setback>();
  private lanesInFlight = 0;
  /** By worker. */
  private readonly groupsInFlight = new Map<number, number>();
  private isStartPlanned = false;
  private ticker?: NodeJS.Timeout;

  constructor(private readonly books: Books) {}

  get isIdle(): boolean {
    return this.lines.size === 0;
  }

  get isCrowded(): boolean {
    return this.room.isCrowded;
  }

  /** Whether a request of this product with as many commands as one may have would find no room. */
  isFullFor(product: string): boolean {
    return !this.room.fits(product, LARGEST_CALL);
  }

  /** Answers in the commands' order, by the deadline. Throws at once if there is no room. */
  submit(commands: readonly Command[]): Promise<Answer[]> {
    if (!commands[0]) return Promise.resolve([]);
    const product = productOf(commands[0].origin);
    if (!this.hasRoomFor(product, commands)) throw new OverloadedError();
    return new Promise((resolve) => {
      // One tick early, so that the answer leaves within the time-out.
      const deadlineMs = performance.now() + this.books.database.timeoutMs - TICK_MS;
      const call: Call = new Call(commands, product, deadlineMs, (answers) => {
        this.calls.delete(call);
        this.room.free(product, commands.length);
        resolve(answers);
      });
      this.calls.add(call);
      this.room.take(product, commands.length);
      for (const ticket of call.tickets) this.enqueue(ticket);
      this.ticker ??= setInterval(() => this.tick(), TICK_MS);
      this.planStart();
    });
  }

  private hasRoomFor(product: string, commands: readonly Command[]): boolean {
    if (!this.room.fits(product, commands.length)) return false;
    const waiting = ({ userId }: Command) => this.lines.get(userId)?.tickets.length ?? 0;
    return (
      !this.room.isHeavy(product, commands.length) ||
      commands.every((command) => waiting(command) < LONG_LINE)
    );
  }

  private enqueue(ticket: Ticket): void {
    const { userId } = ticket.command;
    let line = this.lines.get(userId);
    if (!line) {
      line = { userId, shard: this.books.database.shardOf(userId), tickets: [], isReady: true };
      this.lines.set(userId, line);
    }
    line.tickets.push(ticket);
    if (line.isReady) this.makeReady(line, ticket);
  }

  private makeReady(line: Line, ticket = line.tickets[0]): void {
    if (!ticket) return void this.lines.delete(line.userId);
    let lines = this.ready.get(line.shard);
    if (!lines) this.ready.set(line.shard, (lines = new ReadyLines()));
    lines.add(line, ticket.call.product);
  }

  /** After this turn of the event loop, so that requests that were read together go together. */
  private planStart(): void {
    if (this.isStartPlanned) return;
    this.isStartPlanned = true;
    setImmediate(() => {
      this.isStartPlanned = false;
      this.start();
    });
  }

  private start(): void {
    while (this.setAside.size > 0 && this.lanesInFlight < LANES) this.startLane();
    for (const [shard, ready] of this.ready) {
      if ((this.groupsInFlight.get(shard.worker) ?? 0) >= GROUPS_PER_WORKER) continue;
      this.ready.delete(shard);
      const { lines, tickets } = ready.takeGroup();
      if (!ready.isEmpty) this.ready.set(shard, ready);
      if (lines.length > 0) void this.run(lines, tickets, 'skip');
    }
  }

  private startLane(): void {
    const [line] = this.setAside.keys();
    if (!line) return;
    this.setAside.delete(line);
    void this.run([line], line.tickets.splice(0, MAX_GROUP_SIZE), 'wait');
  }

  private async run(lines: Line[], tickets: Ticket[], locking: Locking): Promise<void> {
    const { worker } = (lines[0] as Line).shard;
    this.countInFlight(locking, worker, 1);
    const live = tickets.filter(({ call }) => !call.isOver);
    const setbacks = live.length > 0 ? await commitGroup(this.books, live, locking) : [];
    this.countInFlight(locking, worker, -1);

    this.putBack(setbacks);
    for (const line of lines) {
      if (this.setAside.has(line)) lockWaits.inc();
      else this.makeReady(line);
    }
    // With a backlog there is nothing to wait for, and in a flood a turn of the loop takes seconds.
    if (live.length > 0 && this.room.commandCount >= LARGEST_CALL) this.start();
    else if (this.lines.size > 0) this.planStart();
  }

  private countInFlight(locking: Locking, worker: number, change: number): void {
    if (locking === 'wait') this.lanesInFlight += change;
    else this.groupsInFlight.set(worker, (this.groupsInFlight.get(worker) ?? 0) + change);
  }

  /** Returns tickets to the front of their lines, in their order. */
  private putBack(setbacks: readonly [Ticket, Setback][]): void {
    const returning = new Map<Line, Ticket[]>();
    for (const [ticket, setback] of setbacks) {
      const line = this.lines.get(ticket.command.userId) as Line;
      if (!returning.has(line)) returning.set(line, []);
      returning.get(line)?.push(ticket);
      if (setback !== 'bystander') this.setAside.set(line, setback);
    }
    for (const [line, tickets] of returning) line.tickets = tickets.concat(line.tickets);
  }

  private tick(): void {
    const nowMs = performance.now();
    let late: Error | undefined;
    for (const call of this.calls) {
      if (call.deadlineMs > nowMs) break;
      late ??= lateAnswer();
      for (const ticket of call.tickets) call.answer(ticket, late);
    }
    if (late) {
      for (const line of this.lines.values()) {
        line.tickets = line.tickets.filter(({ call }) => !call.isOver);
      }
    }
    // The lanes may all be taken by wallets that stay locked, so the others try a group again.
    for (const [line, setback] of this.setAside) {
      if (setback === 'being_created') continue;
      this.setAside.delete(line);
      this.makeReady(line);
      this.planStart();
    }
    queueDepth.set(this.room.commandCount);
    if (this.isIdle) {
      clearInterval(this.ticker);
      this.ticker = undefined;
    }
  }
}
