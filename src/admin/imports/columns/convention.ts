import { CellFault, quoted } from '../faults';

/** A way of writing that a column keeps to throughout, so that one clear cell settles the rest. */
export class Convention<Value> {
  private proof?: { value: Value; row: number; cell: string };

  constructor(
    private readonly name: string,
    private readonly shownBy: (cell: string) => Value | undefined,
    private readonly given: Value | undefined,
  ) {}

  observe(row: number, cell: string): void {
    if (this.given !== undefined || this.proof) return;
    const value = this.shownBy(cell);
    if (value !== undefined) this.proof = { value, row, cell };
  }

  get value(): Value | undefined {
    return this.given ?? this.proof?.value;
  }

  /** The way to read this cell. Throws if the cell shows another way than an earlier one did. */
  valueFor(cell: string): Value | undefined {
    const { proof } = this;
    if (!proof || (this.shownBy(cell) ?? proof.value) === proof.value) return this.value;
    throw new CellFault(`has another ${this.name} than ${quoted(proof.cell)} in row ${proof.row}`);
  }
}
