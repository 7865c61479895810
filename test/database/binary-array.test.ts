import { binaryArray } from '../../src/database/binary-array';
import { createDatabase } from '../support';

let database;
beforeAll(async () => (database = await createDatabase()));

async function readBack(type, cells, shown = 'cell::text') {
  const rows = await database.query(
    `SELECT ${shown} AS text FROM unnest($1::${type}[]) WITH ORDINALITY AS given (cell, place) ORDER BY place`,
    [binaryArray(type, cells, (cell) => cell)],
  );
  return rows.map(({ text }) => text);
}

test('text arrives as it is, whatever array syntax would make of it, and at any length', async () => {
  const texts = [
    '',
    '',
    'NULL',
    'NULL',
    null,
    'NULL',
    '{a,"b"}\\',
    '\n\t\x01',
    'é€😀',
    '€'.repeat(300_000),
    'last',
    'last',
  ];
  expect(await readBack('text', texts)).toEqual(texts);
});

test('integers are exact to 64 bits, and one beyond them is refused', async () => {
  const integers = [0, -1, 2 ** 53 - 1, 2n ** 63n - 1n, -(2n ** 63n)];
  expect(await readBack('bigint', integers)).toEqual(integers.map(String));
  expect(await readBack('int', [-(2 ** 31), undefined, 7])).toEqual(['-2147483648', null, '7']);
  for (const wrong of [2n ** 63n, 1.5]) {
    expect(() => binaryArray('bigint', [wrong], (cell) => cell)).toThrow(/range|integer/);
  }
});

test('times and days are exact, before 2000 and far ahead', async () => {
  const timesMs = [0, 946_684_799_999, Date.UTC(2035, 0, 10, 1, 2, 3, 4), 253_402_300_799_999];
  const inMs = '(extract(epoch FROM cell) * 1000)::bigint::text';
  expect(await readBack('timestamptz', timesMs, inMs)).toEqual(timesMs.map(String));
  expect(await readBack('date', [0, 20_000])).toEqual(['1970-01-01', '2024-10-04']);
});

test('the other types arrive too', async () => {
  expect(await readBack('boolean', [true, false, null])).toEqual(['true', 'false', null]);
  expect(await readBack('json', ['{"a":  "é"}'])).toEqual(['{"a":  "é"}']);
  expect(await readBack('jsonb', ['{"a":  "é"}'])).toEqual(['{"a": "é"}']);
  expect(await readBack('uuid', ['0123456789abcdef0123456789abcdef'])).toEqual([
    '01234567-89ab-cdef-0123-456789abcdef',
  ]);
});

test('nothing but nulls is an empty array', async () => {
  expect(await readBack('text', [null, undefined])).toEqual([]);
});
