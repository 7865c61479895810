import { toTime } from './answers';

/** The events that a wallet owes. Its level is its balance and what it holds. */
export class Events {
  owed = [];
  /** The threshold of `balance.low`, if there is one. */
  low: number | undefined;
  /** Unknown until the wallet's first entry, which crosses nothing. */
  private level: number | undefined;
  private capsReached = new Map();

  constructor(private nowMs: () => number) {}

  send(type: string, fields = {}) {
    this.owed.push({ type, timestamp: toTime(this.nowMs()), ...fields });
  }

  judge(level: number, balance: number) {
    const [before, low] = [this.level ?? level, this.low];
    this.level = level;
    if (before > low && level <= low) this.send('balance.low', { balance });
    if (before > 0 && level <= 0) this.send('balance.depleted', { balance });
    if (before <= (low ?? 0) && level > (low ?? 0)) this.send('balance.recovered', { balance });
  }

  /** A cap that was set again may count as a new one, and so be reached once more. */
  reachCap({ cap, shown, member, endMs }) {
    if (endMs <= this.nowMs()) return;
    const once = JSON.stringify([shown.name, shown.resets_at, member]);
    const earlier = this.capsReached.get(once);
    if (earlier !== cap) this.send('cap.reached', { isOptional: Boolean(earlier) });
    this.capsReached.set(once, cap);
  }
}
