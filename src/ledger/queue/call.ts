import type { Command } from '../commands';
import type { Outcome } from '../outcomes';
import { type Task, taskFor } from '../engine/execute';

export type Answer = Outcome | Error;

/** A command in the queue. */
export interface Ticket extends Task {
  readonly call: Call;
  readonly index: number;
}

/** The commands of one request. It is over when each has an answer, or at its deadline. */
export class Call {
  readonly tickets: readonly Ticket[];
  private readonly answers: (Answer | undefined)[];
  private unanswered: number;

  constructor(
    commands: readonly Command[],
    readonly product: string,
    readonly deadlineMs: number,
    private readonly onOver: (answers: Answer[]) => void,
  ) {
    this.tickets = commands.map((command, index) => {
      return { command, keyDigest: taskFor(command).keyDigest, call: this, index };
    });
    this.answers = new Array<Answer | undefined>(commands.length);
    this.unanswered = commands.length;
  }

  get isOver(): boolean {
    return this.unanswered === 0;
  }

  /** The first answer stands. */
  answer({ index }: Ticket, answer: Answer): void {
    if (this.answers[index]) return;
    this.answers[index] = answer;
    this.unanswered -= 1;
    if (this.isOver) this.onOver(this.answers as Answer[]);
  }
}
