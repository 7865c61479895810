import {
  bodyOf,
  createCustomer,
  eventually,
  expectError,
  expectInvalid,
  freezeClock,
  inParallel,
  runCommand,
  unique,
} from '../support';
import { importFile, read, readAllPages, startWithStaff } from './staff';

let wallet, startAnother, clock;

beforeAll(async () => {
  ({ wallet, startAnother } = await startWithStaff());
  clock = await freezeClock(wallet.database);
});

const fileOf = (...lines) => ['user_id,credits,reason,expires_at', ...lines].join('\n');
const send = (file, query?) => importFile(wallet.admin, file, query);

/** Rows of 2 credits each, for new users whose ids share a prefix. */
function manyRows(count: number) {
  const prefix = unique();
  const lines = Array.from({ length: count }, (_, index) => `${prefix}_${index},2`);
  const balances = async () =>
    (await readAllPages(wallet, 'wallets', { prefix, limit: 100 })).map(({ balance }) => balance);
  return { prefix, lines, balances };
}

describe('an import', () => {
  test('applies nothing in a dry run, then adds to new and existing wallets', async () => {
    const [known, fresh, empty] = [await createCustomer(wallet, 5), unique(), unique()];
    const expires_at = clock.in(3600);
    const file = fileOf(`${known.id},10.5,Old plan,${expires_at}`, `${fresh},2`, `${empty},0`);

    const preview = await bodyOf(send(file, { dry_run: true }));
    expect(preview).toMatchObject({ rows: 3, credits: 12.5, new_rows: 3, dry_run: true });
    expect(await wallet.database.tablesThatMention(fresh)).toEqual([]);
    expect(await wallet.database.tablesThatMention(preview.file_id)).toEqual([]);

    expect(await bodyOf(send(file, { dry_run: false }))).toEqual({ ...preview, dry_run: false });
    expect(await read(wallet, `wallets/${known.id}`)).toMatchObject({
      balance: 15.5,
      grants: [{ granted: 10.5, reason: 'Old plan', expires_at }],
    });
    expect(await wallet.balance(fresh)).toBe(2);
    expectError(await send(fileOf(`${empty},1`)), 409, 'already_imported');
  });

  test.each([
    [{ dry_run: 'ture' }, 'dry_run'],
    [{ dry_run: '' }, 'dry_run'],
    [{ dryRun: 'true' }, 'dryRun'],
    [{ 'dry-run': 'true' }, 'dry-run'],
    [
      [
        ['dry_run', 'true'],
        ['dry_run', 'false'],
      ],
      'dry_run',
    ],
    [{ encoding: 'klingon' }, 'encoding'],
  ])('with %j is refused', async (query, param) => {
    const userId = unique();
    expectInvalid(await send(fileOf(`${userId},1`), query), param);
    expect(await wallet.balance(userId)).toBe(0);
  });

  test('skips equal rows, even once their credits have expired', async () => {
    const [first, second] = [unique(), unique()];
    const line = `${first},3,,${clock.in(60)}`;
    await bodyOf(send(fileOf(line)));
    await clock.advance(60);
    expect(await bodyOf(send(fileOf(line, `${second},4`, `${second},4.00,Again`)))).toMatchObject({
      rows: 3,
      credits: 7,
      new_rows: 1,
      new_credits: 4,
      skipped_rows: 2,
      first_rows: [{ skipped: true }, { skipped: false }, { skipped: true }],
    });
    expect([await wallet.balance(first), await wallet.balance(second)]).toEqual([0, 4]);
  });

  test('applies no row if its last one is refused', async () => {
    const [imported, full] = [unique(), await createCustomer(wallet, 999_999_999)];
    await bodyOf(send(fileOf(`${imported},1`)));
    const { prefix, lines, balances } = manyRows(600);
    for (const [last, status, code, cause] of [
      [`${imported},2`, 409, 'already_imported', 'user_id: .* already has'],
      [`${imported},1,,${clock.in(60)}`, 409, 'already_imported', 'user_id: .* already has'],
      [`${prefix}_0,3`, 409, 'already_imported', 'user_id: .* in row 2'],
      [`${full.id},1`, 409, 'balance_limit_exceeded', 'credits: .* more than'],
      [`${unique()},1,,${clock.in(0)}`, 400, 'invalid_request', 'expires_at: .* passed'],
      [`${unique()},-1`, 400, 'invalid_request', 'credits: .* negative'],
    ]) {
      const message = expect.stringMatching(`^Row 602, column ${cause}`);
      expectError(await send(fileOf(...lines, last)), status, code, { message });
    }
    expect(await balances()).toEqual([]);
  });

  test('is refused above 200,000 rows or 20 MiB', async () => {
    expectError(
      await send(`user_id,credits\n${'a,1\n'.repeat(200_001)}`),
      413,
      'payload_too_large',
      {
        message: expect.stringContaining('200,000 rows'),
      },
    );
    expectError(await send(Buffer.alloc(20 * 2 ** 20 + 1, 'a')), 413, 'payload_too_large');
  });

  test('sent twice to each of two instances at once credits each user once', async () => {
    const other = await startAnother();
    const { lines, balances } = manyRows(600);
    const reports = await inParallel(4, (index) =>
      bodyOf(importFile((index % 2 ? wallet : other).admin, fileOf(...lines))),
    );
    expect(reports.reduce((sum, { new_rows }) => sum + new_rows, 0)).toBe(600);
    expect(await balances()).toEqual(Array(600).fill(2));
    await other.stop();
  });

  test('killed midway shows its progress elsewhere, and is finished by sending it again', async () => {
    const doomed = await startAnother();
    const { prefix, lines, balances } = manyRows(900);
    const file = fileOf(...lines);
    const { file_id } = await bodyOf(send(file, { dry_run: true }));
    const progress = () => read(wallet, 'imports/progress', { file_id });
    expect(await progress()).toMatchObject({ status: 'none', rows_done: 0 });

    // An uncommitted row of the same id lets the check pass, and stops the third chunk's write.
    const blocker = await wallet.database.connect();
    await blocker.query('BEGIN');
    await blocker.query("INSERT INTO wallets VALUES ($1, '', 0, 0, 0, 0, false)", [
      `${prefix}_600`,
    ]);
    const cutOff = importFile(doomed.admin, file).catch((error) => error);
    await eventually(async () => (await progress()).rows_done === 500);
    const user = await createCustomer(wallet, 1, doomed.service);
    expect((await user.deduct()).body.allowed).toBe(true);
    await doomed.kill();
    expect((await cutOff).status).not.toBe(200);
    await blocker.query('ROLLBACK');

    expect(await balances()).toHaveLength(500);
    expect(await progress()).toMatchObject({ status: 'running', rows: 900, actor: 'admin-token' });
    await clock.advance(31);
    expect(await progress()).toMatchObject({ status: 'interrupted' });

    expect(await bodyOf(send(file))).toMatchObject({ rows: 900, credits: 1800, new_rows: 400 });
    expect(await balances()).toEqual(Array(900).fill(2));
    expect(await read(wallet, 'imports/progress')).toMatchObject({
      file_id,
      status: 'finished',
      rows_done: 900,
    });
    const records = await readAllPages(wallet, 'audit', { action: 'import.balances' });
    const added = records
      .filter(({ subject }) => subject === file_id)
      .map(({ after }) => after.credits);
    expect(added).toEqual([300, 500, 500, 500]);
    expect(await runCommand(['verify'], { DATABASE_URL: wallet.database.url })).toMatchObject({
      code: 0,
    });
  });
});
