import { bodyOf, expectError, startWallet, unique } from '../support';
import { importFile } from './staff';

let wallet;

beforeAll(async () => {
  wallet = await startWallet();
});

const dryRun = (file, options?) => importFile(wallet.admin, file, { dry_run: true, ...options });
const rowsOf = async (file, options?) => (await bodyOf(dryRun(file, options))).first_rows;
const lines = (...each) => `${each.join('\n')}\n`;

async function expectRefusal(file, message, options?) {
  const answer = await dryRun(file, options);
  expectError(answer, 400, 'invalid_request', { message: expect.stringMatching(message) });
  return answer.body;
}

describe('a float column', () => {
  test.each([
    ['0.30000000000000004', 0.3],
    ['7.699999999999999', 7.7],
    ['99.9999999999986', 100],
    ['123456789.10000001', 123456789.1],
    ['"4,100000000000001"', 4.1],
    ['19.989999771118164', 19.99],
    ['5.551115123125783e-17', 0],
    ['-2.7755575615628914E-17', 0],
    ['-0', 0],
    ['-0.00', 0],
    ['"-0,00"', 0],
    ['($0.00)', 0],
    ['2.500000000000000000', 2.5],
  ])('has %s for %d', async (cell, credits) => {
    expect(await rowsOf(`user_id,credits\na,${cell}`)).toMatchObject([{ credits }]);
  });

  test.each([
    ['0.3333333333333333', '6 decimal places'],
    ['1.0000005', '6 decimal places'],
    ['1000.0078125', '6 decimal places'],
    ['-0.000001', 'negative'],
    ['-0.0000001', 'negative'],
    ['NULL', 'missing value'],
    ['\\N', 'missing value'],
    ['Infinity', 'not a number'],
    ['NaN', 'not a number'],
  ])('does not hide %s as noise', (cell, cause) =>
    expectRefusal(`user_id,credits\na,${cell}`, cause),
  );
});

test.each([
  ['NULL', 'NULL'],
  ['\\N', '\\N'],
  ['[NULL]', 'infinity'],
  ['(null)', '+Infinity'],
])('%s is no reason, and %s no expiry', async (reason, expiry) => {
  expect(await rowsOf(`user_id,credits,reason,expires_at\na,1,${reason},${expiry}`)).toMatchObject([
    { reason: 'Opening balance', expires_at: null },
  ]);
});

describe('a printed table', () => {
  const PSQL = [
    '  user_id  | credits |     reason      ',
    '-----------+---------+-----------------',
    ' auth0|ada |  1200.5 | Blog | "2030"',
    ' 用户|1    |       2 | ',
  ];
  const FRAME = '+-----------+---------+---------------+';
  const MYSQL = [
    FRAME,
    '| user_id   | credits | reason        |',
    FRAME,
    '| auth0|ada | 1200.50 | Blog | "2030" |',
    '| 用户|1    |    2.00 | NULL          |',
    FRAME,
  ];
  const boxed = (line) =>
    line
      .replaceAll('-', '─')
      .replaceAll('+', '┼')
      .replace(/^\||\|$|\|(?= (cr|re|12|Bl|NU| {2}))/g, '│');

  test.each([
    ['of psql', lines(...PSQL, '(2 rows)', '')],
    ['of psql, in German and timed', lines('db=> TABLE x;', ...PSQL, '(2 Zeilen)', 'Zeit: 1 ms')],
    ['of psql, saved on Windows', lines(...PSQL, '(2 rows)').replaceAll('\n', '\r\n')],
    ['of mysql', lines(...MYSQL, '2 rows in set (0.01 sec)', '', 'mysql> ')],
    ['of mysql in a pipe', lines(...MYSQL)],
    ['drawn with lines', lines(...MYSQL.map(boxed))],
    [
      'of sqlcmd',
      lines(
        'user_id,credits,reason',
        '-------,-------,------',
        'auth0|ada,1200.5,Blog | "2030"',
        '用户|1,2,NULL',
        '',
        '(2 rows affected)',
      ),
    ],
  ])('%s is read', async (_, file) => {
    expect((await rowsOf(file)).map((row) => [row.user_id, row.credits, row.reason])).toEqual([
      ['auth0|ada', 1200.5, 'Blog | "2030"'],
      ['用户|1', 2, 'Opening balance'],
    ]);
  });

  test('is refused if rows are missing, or follow its end', async () => {
    await expectRefusal(lines(...PSQL, '(30 rows)'), /^Row 5 counts 30 rows, but 2 stand/);
    await expectRefusal(lines(...PSQL, '(2 rows)', ...PSQL), /^Row 6 follows the table's end/);
  });
});

describe('a column of dates with another name', () => {
  const file =
    'user_id,credits,created_at,Good through\na,1,2020-02-02,2041-06-30\nb,2,2021-01-01,';

  test('is asked about, and either answer is followed', async () => {
    const refusal = await expectRefusal(file, /expiry_column=Good through.*expiry_column=none/);
    expect(refusal.expiry_columns).toEqual(['Good through']);
    expect(await bodyOf(dryRun(file, { expiry_column: 'good_through' }))).toMatchObject({
      format: { expiry_column: 'Good through', ignored_columns: ['created_at'] },
      first_rows: [{ expires_at: '2041-06-30T00:00:00.000Z' }, { expires_at: null }],
    });
    expect(await rowsOf(file, { expiry_column: 'none' })).toMatchObject([{ expires_at: null }, {}]);
    await expectRefusal(file, 'no column of dates named "nope"', { expiry_column: 'nope' });
  });

  test.each([
    ['Ablauf', '30.06.2041'],
    ['when', '6/30/41'],
    ['when', '"June 30, 2041"'],
    ['when', '2041-06-30 12:00:00'],
    ['', '2041-06-30'],
    ['ends_at', '2001-06-30'],
  ])('%j with %s is asked about', (name, cell) =>
    expectRefusal(`user_id,credits,${name}\na,1,${cell}`, 'expiry_column=none'),
  );

  test.each([
    'user_id,credits,signed_up,ip\na,1,2020-06-30,10.1.2.3',
    'user_id,credits,expires_at,renews\na,1,,2041-06-30',
  ])('is not in %j', async (other) => expect(await rowsOf(other)).toHaveLength(1));
});

test('long ids that end in zeros are refused, unless insisted on or as rare as chance', async () => {
  const file = 'user_id,credits\n912345678901234000,1\n734567890123456000,2';
  const refusal = await expectRefusal(file, /15th digit.*long_ids=exact/);
  expect(refusal.bad_rows).toHaveLength(2);
  expect(await rowsOf(file, { long_ids: 'exact' })).toHaveLength(2);
  expect(await rowsOf('user_id,credits\n="912345678901234000",1')).toHaveLength(1);
  const real = Array.from({ length: 30 }, (_, index) => `91234567890123${10 + index},1`);
  expect((await bodyOf(dryRun(lines('user_id,credits', ...real)))).rows).toBe(30);
});

test.each([
  ['2041-06-30', {}, '2041-07-01T00:00:00.000Z'],
  ['2041-06-30 00:00', {}, '2041-07-01T00:00:00.000Z'],
  ['2041-06-30', { utc_offset: '-05:00' }, '2041-07-01T05:00:00.000Z'],
  ['2041-06-30T00:00:00Z', {}, '2041-06-30T00:00:00.000Z'],
  ['9999-12-31', {}, '9999-12-31T23:59:59.999Z'],
])('with end_of_day, %s and %j expire at %s', async (cell, options, expires_at) => {
  const file = `user_id,credits,expires_at\na,1,${cell}`;
  expect(await rowsOf(file, { bare_date: 'end_of_day', ...options })).toMatchObject([
    { expires_at },
  ]);
});

describe('bad rows', () => {
  test('of every kind are listed together, and nothing is applied', async () => {
    const [earlier, good] = [unique(), unique()];
    await bodyOf(importFile(wallet.admin, `user_id,credits\n${earlier},1`));
    const file = lines(
      'user_id,credits,expires_at',
      'a,many,soon',
      `${earlier},2,`,
      `${good},3.5,`,
      'b,4,2001-01-01',
      `${good},5,`,
      'c,x,,surplus',
      'd,"6,5",',
    );
    const { status, body } = await importFile(wallet.admin, file);
    expect([status, body.param]).toEqual([400, 'credits']);
    expect(body.bad_rows.map(({ row, column }) => `${row} ${column}`)).toEqual([
      '2 credits',
      '2 expires_at',
      '3 user_id',
      '5 expires_at',
      '6 user_id',
      '7 null',
      '8 credits',
    ]);
    expect(body.message.split('\n')).toEqual(body.bad_rows.map(({ message }) => message));
    expect(await wallet.balance(good)).toBe(0);
  });

  test('are listed up to 100', async () => {
    const rows = Array.from({ length: 900 }, (_, index) => `u${index},${index % 4 ? 1 : 'x'}`);
    const refusal = await expectRefusal(lines('user_id,credits', ...rows), /there are more$/);
    expect(refusal.bad_rows.map(({ row }) => row)).toEqual(
      Array.from({ length: 100 }, (_, index) => 2 + 4 * index),
    );
  });
});
