import type { Shard } from '../../database/cluster/shard-map';
import type { Ticket } from './call';

/** A wallet's groups run one after another, so a busy one needs large groups to fill the gaps. */
export const MAX_GROUP_SIZE = 3000;
/** Each is kept from the other instances until the commit. */
const MAX_GROUP_WALLETS = 1000;
/** A group's requests are answered in one turn of the event loop, for which all else waits. */
const MAX_GROUP_CALLS = 250;

/** One wallet's waiting commands, oldest first. At most one transaction works on it at a time. */
export interface Line {
  readonly userId: string;
  readonly shard: Shard;
  tickets: Ticket[];
  isReady: boolean;
}

/** The lines of one shard that wait for a group. Products share each group, whatever their backlog. */
export class ReadyLines {
  /** Oldest first. A line stands in the turn of each product that waits in it, and may be left over. */
  private readonly turns = new Map<string, Set<Line>>();

  get isEmpty(): boolean {
    return this.turns.size === 0;
  }

  add(line: Line, product: string): void {
    line.isReady = true;
    const lines = this.turns.get(product);
    if (lines) lines.add(line);
    else this.turns.set(product, new Set([line]));
  }

  /** The shortest turn goes first, so that the others can use what it leaves of its share. */
  takeGroup(): { lines: Line[]; tickets: Ticket[] } {
    const lines: Line[] = [];
    const tickets: Ticket[] = [];
    let callCount = 0;
    const turns = [...this.turns].sort(([, one], [, other]) => one.size - other.size);
    turns.forEach(([product, waiting], index) => {
      const upTo = (taken: number, limit: number) =>
        taken + Math.ceil((limit - taken) / (turns.length - index));
      const maxLines = upTo(lines.length, MAX_GROUP_WALLETS);
      const maxTickets = upTo(tickets.length, MAX_GROUP_SIZE);
      const maxCalls = upTo(callCount, MAX_GROUP_CALLS);
      for (const line of waiting) {
        if (tickets.length >= maxTickets || lines.length >= maxLines || callCount >= maxCalls)
          break;
        waiting.delete(line);
        if (!line.isReady) continue;
        line.isReady = false;
        lines.push(line);
        for (const ticket of line.tickets.splice(0, maxTickets - tickets.length)) {
          tickets.push(ticket);
          if (ticket.index === 0) callCount += 1;
        }
      }
      if (waiting.size === 0) this.turns.delete(product);
    });
    return { lines, tickets };
  }
}
