import { utcDayOf } from '../report-times';

/**
 * A wallet's charges less their refunds, by UTC day. The latest day is on the wallet's row, which a
 * charge updates anyway, so only a day's first charge costs another write.
 */
export class DaySpending {
  day?: number;
  micros = 0n;
  private earlier?: Map<number, bigint>;

  count(timeMs: number, micros: bigint): void {
    const day = utcDayOf(timeMs);
    if (this.day !== undefined && day < this.day) return this.addToEarlier(day, micros);
    if (day !== this.day) {
      if (this.day !== undefined) this.addToEarlier(this.day, this.micros);
      [this.day, this.micros] = [day, 0n];
    }
    this.micros += micros;
  }

  /** What must be added to the stored days. Given out once. */
  takeEarlier(): Iterable<[day: number, micros: bigint]> {
    const { earlier } = this;
    this.earlier = undefined;
    return earlier ?? [];
  }

  private addToEarlier(day: number, micros: bigint): void {
    if (micros === 0n) return;
    this.earlier ??= new Map();
    this.earlier.set(day, (this.earlier.get(day) ?? 0n) + micros);
  }
}
