const MAX_CALLS = 2560;
const MAX_COMMANDS = 20_480;

/**
 * A product may take this many times the room that it leaves free. Alone that is four fifths, and
 * however many flood at once, some is left for one that does not.
 */
const TAKEN_PER_FREE = 4;

interface Load {
  calls: number;
  commands: number;
}

const NONE: Readonly<Load> = { calls: 0, commands: 0 };

const shareOf = ({ calls, commands }: Load, moreCommands: number) =>
  Math.max((calls + 1) / MAX_CALLS, (commands + moreCommands) / MAX_COMMANDS);

/** Who has how much of the queue. */
export class Room {
  private readonly total: Load = { ...NONE };
  private readonly byProduct = new Map<string, Load>();

  get commandCount(): number {
    return this.total.commands;
  }

  /** Whether it is worth asking who sent a call. Until then, the largest one fits for anybody. */
  get isCrowded(): boolean {
    return shareOf(this.total, 0) > 0.5;
  }

  fits(product: string, commandCount: number): boolean {
    const share = shareOf(this.byProduct.get(product) ?? NONE, commandCount);
    return share <= TAKEN_PER_FREE * (1 - shareOf(this.total, commandCount)) + Number.EPSILON;
  }

  /** Whether the call would leave the product with over half of what it can have. */
  isHeavy(product: string, commandCount: number): boolean {
    return shareOf(this.byProduct.get(product) ?? NONE, commandCount) > 0.4;
  }

  take(product: string, commandCount: number): void {
    this.change(product, 1, commandCount);
  }

  free(product: string, commandCount: number): void {
    this.change(product, -1, -commandCount);
  }

  private change(product: string, calls: number, commands: number): void {
    const own = this.byProduct.get(product) ?? { ...NONE };
    for (const load of [own, this.total]) {
      load.calls += calls;
      load.commands += commands;
    }
    if (own.calls > 0) this.byProduct.set(product, own);
    else this.byProduct.delete(product);
  }
}
