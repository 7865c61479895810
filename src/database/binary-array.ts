export type Cell = string | number | bigint | boolean | null | undefined;

/** PostgreSQL counts time from the start of 2000. */
const EPOCH_MS = Date.UTC(2000, 0);
const EPOCH_DAY = EPOCH_MS / 86_400_000;
const HEADER_BYTES = 20;

const viewOf = (buffer: Buffer) => new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
const scratch = Buffer.allocUnsafeSlow(256 * 1024);
const scratchView = viewOf(scratch);

/** Writes a value at `at`, and gives its size in bytes. */
type Write = (buffer: Buffer, view: DataView, at: number, cell: NonNullable<Cell>) => number;

/** Short ASCII text, which most cells are, is copied faster here than by a call into native code. */
const writeText: Write = (buffer, _, at, cell) => {
  const text = cell.toString();
  if (text.length > 24) return buffer.write(text, at);
  for (let index = 0; index < text.length; index += 1) {
    const code = text.charCodeAt(index);
    if (code > 127) return buffer.write(text, at);
    buffer[at + index] = code;
  }
  return text.length;
};

function writeInteger(view: DataView, at: number, value: bigint): number {
  if (BigInt.asIntN(64, value) !== value) throw new RangeError('An integer is out of range');
  view.setBigInt64(at, value);
  return 8;
}

/** By the element's type: its id in `pg_type`, and its binary form. */
const ELEMENTS = {
  text: [25, writeText],
  json: [114, writeText],
  // The first byte is the version of the format.
  jsonb: [3802, (buffer, _, at, cell) => buffer.write(`\x01${cell}`, at)],
  /** From 32 hexadecimal digits. */
  uuid: [2950, (buffer, _, at, cell) => buffer.write(cell as string, at, 'hex')],
  boolean: [16, (buffer, _, at, cell) => buffer.writeUInt8(Number(cell), at) - at],
  int: [23, (buffer, _, at, cell) => buffer.writeInt32BE(cell as number, at) - at],
  bigint: [20, (_, view, at, cell) => writeInteger(view, at, BigInt(cell))],
  /** From days since 1970. */
  date: [1082, (buffer, _, at, cell) => buffer.writeInt32BE((cell as number) - EPOCH_DAY, at) - at],
  /** From milliseconds since 1970. */
  timestamptz: [
    1184,
    (_, view, at, cell) => writeInteger(view, at, BigInt((cell as number) - EPOCH_MS) * 1000n),
  ],
} satisfies Record<string, [typeId: number, write: Write]>;

export type ElementType = keyof typeof ELEMENTS;

/**
 * A parameter for an array of `type`, in PostgreSQL's binary form: neither side quotes or parses.
 * An array of nothing but nulls is sent as an empty one.
 */
export function binaryArray<Row>(
  type: ElementType,
  rows: readonly Row[],
  cellOf: (row: Row) => Cell,
): Buffer | string {
  const [typeId, write] = ELEMENTS[type];
  let [buffer, view] = [scratch, scratchView];
  let size = HEADER_BYTES;
  let nullCount = 0;
  let previous: Cell;
  let length = 0;
  for (const row of rows) {
    const cell = cellOf(row);
    // In UTF-8, a UTF-16 unit takes three bytes at most.
    const needed = size + 64 + (typeof cell === 'string' ? cell.length * 3 : 0);
    if (needed > buffer.length) {
      buffer = Buffer.concat([buffer], needed * 2);
      view = viewOf(buffer);
    }
    if (cell === undefined || cell === null) {
      view.setInt32(size, -1);
      length = 0;
      nullCount += 1;
    } else if (cell === previous) {
      // In a group of charges, most columns repeat one value.
      buffer.copyWithin(size, size - 4 - length, size);
    } else {
      length = write(buffer, view, size + 4, cell);
      view.setInt32(size, length);
    }
    size += 4 + length;
    previous = cell;
  }
  if (nullCount === rows.length) return '{}';

  // One dimension, whether there are nulls, the elements' type, their number, and the first index.
  [1, Math.sign(nullCount), typeId, rows.length, 1].forEach((word, index) =>
    view.setInt32(index * 4, word),
  );
  const array = Buffer.allocUnsafe(size);
  buffer.copy(array, 0, 0, size);
  return array;
}
