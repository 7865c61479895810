import { CellFault } from '../faults';

/** A spreadsheet keeps 15 digits of a number, and writes zeros for the rest. */
const BEYOND_15_DIGITS = /^[1-9]\d{14}(\d+)$/;
const ZEROED = /^[1-9]\d{14}0+$/;

/** One real 16-digit id in ten ends in 0, so a file is doubted only well above its chance. */
const TIMES_CHANCE = 5;

/** Tells whether a column's long ids end in zeros more often than real ones would. */
export class LongIds {
  private zeroed = 0;
  private expectedByChance = 0;

  observe(cell: string): void {
    const rest = BEYOND_15_DIGITS.exec(cell)?.[1];
    if (rest === undefined) return;
    this.expectedByChance += 10 ** -rest.length;
    if (ZEROED.test(cell)) this.zeroed += 1;
  }

  check(cell: string): void {
    if (this.zeroed <= TIMES_CHANCE * this.expectedByChance || !ZEROED.test(cell)) return;
    throw new CellFault(
      'has only zeros after its 15th digit, as when a spreadsheet has rounded it; export the ids as text, or set long_ids=exact if it is right',
    );
  }
}
