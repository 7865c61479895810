/** The start is part of it, and the end is not. */
export interface Period {
  readonly startMs: number;
  readonly endMs: number;
}
