import iconv from 'iconv-lite';
import { bodyOf, expectError, startWallet } from '../support';
import { importFile } from './staff';

const HEADER = ['user_id', 'credits', 'reason', 'expires_at'];
const ROWS = [
  ['José', '1200.5', 'Moved, "as is"; café €', '2041-03-25T00:00:00Z'],
  ['00123', '1234', '', '2041-03-04T00:00:00Z'],
  ['auth0|abc', '0.000001', 'Two\nlines', ''],
];
const READ = [
  ['José', 1200.5, 'Moved, "as is"; café €', '2041-03-25T00:00:00.000Z'],
  ['00123', 1234, 'Opening balance', '2041-03-04T00:00:00.000Z'],
  ['auth0|abc', 0.000001, 'Two\nlines', null],
];

function csv({ header = HEADER, rows = ROWS, delimiter = ',', end = '\n' } = {}) {
  const needsQuotes = (cell) => /["\n]/.test(cell) || cell.includes(delimiter.trim() || delimiter);
  const write = (cell) => (needsQuotes(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return [header, ...rows].map((cells) => cells.map(write).join(delimiter) + end).join('');
}

const withColumn = (place, cells, options?) =>
  csv({ rows: ROWS.map((row, index) => row.with(place, cells[index] ?? row[place])), ...options });
const amounts = (cells, delimiter = ',') => withColumn(1, cells, { delimiter });
const expiries = (cells) => withColumn(3, cells);

let wallet;

beforeAll(async () => {
  wallet = await startWallet();
});

const dryRun = (file, options?) => importFile(wallet.admin, file, { dry_run: true, ...options });

describe('a file gives the clean result', () => {
  test.each(
    [
      ['as it is', csv()],
      ['with a byte-order mark', `\uFEFF${csv()}`],
      ['in UTF-16 with tabs', iconv.encode(csv({ delimiter: '\t' }), 'utf-16le', { addBOM: true })],
      ['in big-endian UTF-16', iconv.encode(csv(), 'utf-16be', { addBOM: true })],
      ['in UTF-16 with no mark', iconv.encode(csv(), 'utf-16le')],
      ['in big-endian UTF-16 with no mark', iconv.encode(csv(), 'utf-16be')],
      ['in Windows-1252', iconv.encode(csv(), 'windows-1252')],
      ['in a named encoding', iconv.encode(csv(), 'iso-8859-15'), { encoding: 'iso-8859-15' }],
      ['with Windows line ends and Ctrl-Z', `${csv().replaceAll('\n', '\r\n')}\x1a`],
      ['with old Mac line ends', csv({ end: '\r' })],
      ['with no last line end', csv().trimEnd()],
      ['with semicolons', csv({ delimiter: ';' })],
      ['with a sep= line', `sep=~\r\n${csv({ delimiter: '~' })}`],
      ['with spaces around the cells', csv({ delimiter: ' , ' })],
      [
        'with another header style',
        csv({ header: [' User ID ', 'CREDITS (USD)', 'Reason', 'expiresAt'] }),
      ],
      [
        'with columns in another order',
        csv({ header: HEADER.toReversed(), rows: ROWS.map((row) => row.toReversed()) }),
      ],
      [
        'with extra columns',
        csv({ header: ['', ...HEADER, 'Plan'], rows: ROWS.map((row) => ['1', ...row, 'Pro']) }),
      ],
      ['with empty rows', csv({ rows: ROWS.flatMap((row) => [[], row, ['', ' ', '', '']]) })],
      ['with a title', `Credits, "March"; 5" disk\n\nCredits\n${csv({ delimiter: ';' })}`],
      ['in a code fence', `\`\`\`csv\n${csv()}\`\`\`\n`],
      ['with wide digits', amounts(['１２００．５', '１２３４'])],
      ['with ids marked as text', withColumn(0, [undefined, '="00123"'])],
      ['with decimal commas', amounts(['1200,50', '1234', '0,000001'], ';')],
      ['with points between thousands', amounts(['1.200,50', '1.234', '1E-06'], ';')],
      ['with commas between thousands', amounts(['1,200.50', '1,234', '1.0E-06'])],
      ['with spaces or apostrophes between thousands', amounts(['1\u202f200.5', "1'234"])],
      ['with dollar signs', amounts(['$1,200.50', ' $ 1,234 ', '0.000001 USD'])],
      ['with bare days', expiries(['2041-03-25', '2041/3/4', 'NULL'])],
      ['with the day first', expiries(['25.03.2041', '04.03.2041 00:00'])],
      ['with the month first', expiries(['3/25/2041', '3/4/2041 12:00:00 AM'])],
      ['with named months', expiries(['March 25, 2041', '04-Mar-41'])],
      ['with offsets', expiries(['2041-03-24 19:00:00-05', '2041-03-04 00:00:00 UTC'])],
      [
        'with a given offset',
        expiries(['2041-03-24 7:00 PM', '2041-03-03T19:00']),
        { utc_offset: '-05:00' },
      ],
    ].map(([name, file, options = {}]) => [name, file, options]),
  )('%s', async (_, file, options) => {
    const { first_rows, ...report } = await bodyOf(dryRun(file, options));
    expect(report).toMatchObject({ rows: 3, credits: 2434.500001 });
    expect(first_rows.map((row) => HEADER.map((column) => row[column]))).toEqual(READ);
  });
});

test('the preview says how the file was read', async () => {
  const file = iconv.encode('Título\n\nuser_id;E-mail;credits\n\né;x;1,5', 'windows-1252');
  expect(await bodyOf(dryRun(file))).toMatchObject({
    format: {
      encoding: 'windows-1252',
      delimiter: ';',
      decimal_mark: ',',
      ignored_columns: ['E-mail'],
    },
    first_rows: [{ row: 5, user_id: 'é', credits: 1.5, skipped: false }],
  });
});

test.each([
  ['user_id,credits\na,1.125', {}, { credits: 1.125 }],
  ['user_id,credits\na,"$1,200"', {}, { credits: 1200 }],
  ['user_id,credits\na,"12,34,567"', {}, { credits: 1234567 }],
  ['user_id,credits\na, $ -  ', {}, { credits: 0 }],
  ['user_id,credits\na,"1,200"', { decimal_mark: '.' }, { credits: 1200 }],
  ['user_id,credits\na,"1,200"', { decimal_mark: ',' }, { credits: 1.2 }],
  ['user_id,credits\n="1.23E+15",1', {}, { user_id: '1.23E+15' }],
  ['user_id,credits\n12e45,1', {}, { user_id: '12e45' }],
  ['user_id\tcredits\treason\texpires_at\na\t1\t\t2041-01-02', {}, { reason: 'Opening balance' }],
  [
    'user_id,credits,expires_at\na,1,03/04/2041',
    { date_order: 'day_first' },
    { expires_at: '2041-04-03T00:00:00.000Z' },
  ],
])('%j with %j is read as %j', async (file, options, row) => {
  expect((await bodyOf(dryRun(file, options))).first_rows).toMatchObject([row]);
});

describe('a refusal names the row, the column and the cause', () => {
  test.each([
    ['a,"1,200"', 'credits', 'ambiguous: it could be 1200 or 1.2'],
    ['a,1,200,,', 'credits', 'split at its comma'],
    ['a,12,50', 'credits', 'split at its comma'],
    ['a,', 'credits', 'empty'],
    ['a,ten', 'credits', 'not a number'],
    ['a,"1,2,3"', 'credits', 'not a number'],
    ['a,-5', 'credits', 'negative'],
    ['a,($5.00)', 'credits', 'negative'],
    ['a,€5', 'credits', 'US dollars'],
    ['a,0.0000001', 'credits', '6 decimal places'],
    ['a,1.23E+15', 'credits', 'at most 999,999,999.999999'],
    [',1', 'user_id', 'empty'],
    ['1.23E+15,1', 'user_id', 'rounded'],
    ['1001.0,1', 'user_id', 'formatted as a number'],
    ['#N/A,1', 'user_id', 'error'],
    ['NULL,1', 'user_id', 'missing value'],
    ['Total,1', 'user_id', 'totals'],
    ["'00123,1", 'user_id', 'quote mark'],
    ['a\u200b,1', 'user_id', 'invisible'],
    ['a\0b,1', 'user_id', 'control characters'],
    [`${'a'.repeat(256)},1`, 'user_id', '255 characters'],
    ['a,1,\x07', 'reason', 'control characters'],
    ['a,1,,03/04/2041', 'expires_at', 'ambiguous: day or month'],
    ['a,1,,25/03/41', 'expires_at', 'two digits'],
    ['a,1,,2041-03-04 12:30', 'expires_at', 'no time zone'],
    ['a,1,,2041-02-30', 'expires_at', 'exist'],
    ['a,1,,47911', 'expires_at', 'count of days'],
    ['a,1,,2001-01-01', 'expires_at', 'has passed'],
  ])('%j', async (line, column, cause) => {
    const answer = await dryRun(
      `Balances\r\n${HEADER}\r\ngood,7,"Two\r\nlines"\r\n\r\n${line}\r\n`,
    );
    expectError(answer, 400, 'invalid_request', { param: column });
    expect(answer.body.message).toMatch(`Row 5, column ${column}: `);
    expect(answer.body.message).toMatch(cause);
  });

  test.each([
    ['user_id;credits\na;1.200', /Row 2, column credits.*ambiguous/],
    ['user_id;credits\na;1.5\nb;1,5', /Row 3, column credits.*another decimal mark.*row 2/],
    [
      'user_id,credits,expires_at\na,1,25/03/2041\nb,1,03/25/2041',
      /Row 3, column expires_at.*row 2/,
    ],
    ['user_id,credits,reason\na,1,Moved, at last', /Row 2 has more cells/],
    ['user_id,credits,reason\na,1,"Open\nb,2,x', /Row 2 has a quote that is not closed/],
    [
      'user_id,credits,reason\na,1,"Open\nb,2,x\nc,3,"Shut"',
      /Row 2 has a quote that is not closed/,
    ],
    ['user_id,balance\na,1', /Row 1, the header, has no credits column/],
    ['user_id,credits,Credits\na,1,2', /two credits columns/],
    ['user_id,credits,Expiry date\na,1,2041-01-01', /"Expiry date"; name it expires_at/],
    ['a,1\nb,2', /No header row/],
    ['user_id,credits\n,\n', /no rows/],
    ['', /empty/],
    ['PK\x03\x04', /save the sheet as CSV/],
  ])('%j', async (file, message) => {
    expectError(await dryRun(file), 400, 'invalid_request', {
      message: expect.stringMatching(message),
    });
  });

  test('for a file of two encodings', async () => {
    const parts = [Buffer.from('user_id,credits\nJosé,1\n'), Buffer.from('Zoë,2', 'latin1')];
    const { body } = await dryRun(Buffer.concat(parts));
    expect(body.message).toMatch(/^Row 3, column user_id: .* is not valid utf-8/);
  });

  test('for a row that never ends', async () => {
    const { body } = await dryRun(`user_id,credits\na,1\n${','.repeat(1_000_000)}`);
    expect(body.message).toMatch('Row 3 is longer than 256 KiB');
  });
});
