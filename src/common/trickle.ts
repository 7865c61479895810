/** Runs tasks in order, a few in each turn of the event loop. One that finds no room runs at once. */
export class Trickle {
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly perTurn: number,
    private readonly maxWaiting: number,
  ) {}

  add(task: () => void): void {
    if (this.waiting.length >= this.maxWaiting) task();
    else if (this.waiting.push(task) === 1) setImmediate(this.runSome);
  }

  private readonly runSome = (): void => {
    const tasks = this.waiting.splice(0, this.perTurn);
    if (this.waiting.length > 0) setImmediate(this.runSome);
    for (const task of tasks) task();
  };
}
