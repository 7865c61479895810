import { userIdFault } from '../../../common/identifiers';
import { CellFault } from '../faults';

/** How a spreadsheet is told that something is text. What it wraps is taken as it stands. */
const AS_TEXT = /^="(.*)"$/s;

const MANGLED: [RegExp, string][] = [
  [/^\d([.,]\d+)?E\+\d+$/i, 'is a long id that a spreadsheet has rounded'],
  [/^(\d+[.,]0+|\d{1,3}(,\d{3})+)$/, 'is an id that was formatted as a number'],
  [/^#(N\/A|REF!|NAME\?|VALUE!|NUM!|NULL!|DIV\/0!|ERROR!|#+)$/, "is a spreadsheet's error"],
  [/^(null|none|nan|undefined|n\/a|\\N|\[null\]|\(null\)|<null>)$/i, 'stands for a missing value'],
  [/^((grand |sub-?)?totals?|sum):?$/i, 'looks like a row of totals'],
  [/^('[\d=+\-@]|["“])/, 'starts with a quote mark'],
  [/[\u00a0\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]/, 'holds an invisible character'],
];

/** Credits under a changed id reach nobody, so an id that looks changed is refused, not mended. */
export function readUserId(cell: string): string {
  const exact = AS_TEXT.exec(cell)?.[1];
  const userId = exact?.replaceAll('""', '"') ?? cell;
  const fault = userIdFault(userId);
  if (fault) throw new CellFault(fault);
  const mangling = exact === undefined && MANGLED.find(([pattern]) => pattern.test(cell))?.[1];
  if (mangling) throw new CellFault(`${mangling}; if it really is the id, write it as ="id"`);
  return userId;
}
