import { formatDecimal, parseDecimal } from '../../../common/amounts';
import { credits } from '../../../http/input/field-types';
import { CellFault } from '../faults';
import { withoutFloatNoise } from './float-noise';
import { isNull } from './null.cell';

export type DecimalMark = '.' | ',';

const DOLLARS = /^(?:US\s?\$|\$|USD)|(?:US\s?\$|\$|USD)$/i;
const NEGATIVE = /^[-−–(]\s?\$?\s?[.,]?\d|\d[-−]$/;
const OTHER_CURRENCY = /\p{Sc}|^[A-Z]{3}\s*\d|\d\s*[A-Z]{3}$/u;

/** Whole digits in one run, or in groups of three, or in India's pairs before the last three. */
const numberWith = (mark: string, separator: string) =>
  new RegExp(
    `^(\\d*|[1-9]\\d{0,2}([${separator}\\s'’])(?:(?:\\d{3}\\2)*|(?:\\d{2}\\2)+)\\d{3})(?:[${mark}](\\d*))?$`,
  );

const NUMBER: Record<DecimalMark, RegExp> = {
  '.': numberWith('.', ','),
  ',': numberWith(',', '.'),
};

/** How floats near 0 are saved. Amounts that a spreadsheet rounds this way are too large anyway. */
const SCIENTIFIC = /^\d(?:([.,])\d{1,20})?E[+-]?0?\d\d?$/i;

const AMOUNT = credits('not negative');

/** The cell as a plain decimal, if it is a number when `mark` is the decimal mark. */
function plainDecimal(number: string, mark: DecimalMark): string | undefined {
  const scientific = SCIENTIFIC.exec(number);
  if (scientific) {
    const value = parseDecimal(Number(number.replace(mark, '.')));
    return value && (scientific[1] ?? mark) === mark ? formatDecimal(value) : undefined;
  }
  const [, whole, , fraction] = NUMBER[mark].exec(number) ?? [];
  if (!whole && !fraction) return undefined;
  return `${whole?.replace(/\D/g, '') || 0}.${fraction || 0}`;
}

function withoutSigns(cell: string): string {
  const number = cell.replace(/^\+/, '').replace(DOLLARS, '').trim();
  // The accounting format's way to write 0.
  return number === '-' && cell !== '-' ? '0' : number;
}

/** The decimal mark that the cell proves: it is a number with this one, and not with the other. */
export function decimalMarkShownBy(cell: string): DecimalMark | undefined {
  if (!/[.,]/.test(cell)) return undefined;
  const number = withoutSigns(cell);
  const [point, comma] = [plainDecimal(number, '.'), plainDecimal(number, ',')];
  if (point && comma) return undefined;
  return point ? '.' : comma ? ',' : undefined;
}

/** `mark` is the file's decimal mark, if anything has settled it. */
export function readAmount(cell: string, mark: DecimalMark | undefined, delimiter: string): bigint {
  const number = withoutSigns(cell);
  if (isNegativeZero(number)) return 0n;
  const readings = { '.': plainDecimal(number, '.'), ',': plainDecimal(number, ',') };
  const either = readings['.'] ?? readings[','];
  if (either === undefined) throw new CellFault(whyNotANumber(number));

  // Writers of decimal commas seldom divide cells with commas, or put the dollar sign first.
  const pointIsPlain = number.includes(',') ? cell.startsWith('$') : delimiter === ',';
  if (!mark && !pointIsPlain && (readings[','] ?? either) !== either) {
    const both = Object.values(readings).map(Number).join(' or ');
    throw new CellFault(`is ambiguous: it could be ${both}; set decimal_mark`);
  }
  const written = mark ? readings[mark] : either;
  const plain = written && withoutFloatNoise(written);
  const fault = plain ? AMOUNT.fault(plain) : `does not fit the decimal mark "${mark}"`;
  if (fault) throw new CellFault(fault);
  return AMOUNT.convert?.(plain as never) as bigint;
}

/** What subtraction leaves in a float column: `-0.00`, or `-2.8e-17`. */
function isNegativeZero(number: string): boolean {
  const magnitude = /^(?:[-−]\$?(.+)|\(\$?(.+)\))$/.exec(number)?.slice(1).join('') ?? '';
  const plain = plainDecimal(magnitude, '.') ?? plainDecimal(magnitude, ',');
  return plain !== undefined && Number(withoutFloatNoise(plain)) === 0;
}

function whyNotANumber(number: string): string {
  if (isNull(number)) return 'stands for a missing value; write 0, or remove the row';
  if (NEGATIVE.test(number)) return 'is negative, and an opening balance cannot be';
  return OTHER_CURRENCY.test(number) ? 'is not a number of US dollars' : 'is not a number';
}
