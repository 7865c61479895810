import { bodyOf, inParallel } from '../support';
import { readMetric } from '../operating/scrape';
import { DAY, startLimited } from './limited';

// A wallet's row keeps its few caps and its only grant. No answer may depend on whether it does.

let wallet, clock, newUser, verify;
beforeAll(async () => ({ wallet, clock, newUser, verify } = await startLimited()));

async function atHand({ id }) {
  const [row] = await wallet.database.query('SELECT at_hand FROM wallets WHERE user_id = $1', [id]);
  return { caps: row.at_hand?.caps?.length ?? 0, hasGrant: Boolean(row.at_hand?.grant) };
}

const spentOf = async (user, query?) =>
  Object.fromEntries((await user.caps(query)).map(({ name, spent }) => [name, spent]));

test('totals carry on as caps move into the row, and out of it again', async () => {
  const user = await newUser(1000);
  await bodyOf(user.setCap('daily', { credits: 10 }));
  await bodyOf(user.setCap('each', { credits: 10, member: '*' }));
  const longFeatures = Array.from({ length: 30 }, (_, index) => `blog.${'x'.repeat(60)}${index}`);
  const changes = [
    [() => user.setCap('daily', { credits: 8 }), 2],
    [() => user.setCap('long', { credits: 1, features: longFeatures }), 0],
    [() => user.deleteCap('long'), 2],
    [
      () => Promise.all([1, 2, 3, 4, 5, 6].map((name) => user.setCap(`c${name}`, { credits: 99 }))),
      8,
    ],
    [() => user.setCap('ninth', { credits: 99 }), 0],
    [() => user.deleteCap('ninth'), 8],
  ];
  let spent = 0;
  for (const [change, kept] of changes) {
    await change();
    await bodyOf(user.deduct({ count: 0.75 }));
    await bodyOf(user.deduct({ count: 0.25, member: 'ann' }));
    spent += 1;
    expect((await atHand(user)).caps).toBe(kept);
    expect(await spentOf(user)).toMatchObject({ daily: spent, each: spent * 0.75 });
    expect(await spentOf(user, { member: 'ann' })).toMatchObject({ daily: spent, each: spent / 4 });
  }
  const answers = await inParallel(20, () => bodyOf(user.deduct()));
  expect(answers.filter(({ allowed }) => allowed)).toHaveLength(2);
});

test('a grant is at hand only while there is no other', async () => {
  const user = await newUser(100);
  await bodyOf(user.setAllowance('plan', { credits: 5 }));
  expect((await atHand(user)).hasGrant).toBe(true);
  await bodyOf(user.setAllowance('extra', { credits: 3, period: 'year' }));
  expect((await atHand(user)).hasGrant).toBe(false);
  const { transactionId } = await bodyOf(user.deduct({ count: 6 }));
  expect((await atHand(user)).hasGrant).toBe(true);
  await bodyOf(user.refund({ transaction_id: transactionId }));
  expect((await atHand(user)).hasGrant).toBe(false);
  expect((await user.allowances()).map(({ remaining }) => remaining)).toEqual([3, 5]);
});

test('a renewal is counted once', async () => {
  const user = await newUser();
  await bodyOf(user.setAllowance('plan', { credits: 5 }));
  const before = await readMetric(wallet, 'wallet_allowance_renewals_total');
  await clock.advance(DAY);
  await inParallel(5, () => bodyOf(user.deduct()));
  expect(await readMetric(wallet, 'wallet_allowance_renewals_total')).toBe(before + 1);
});

test('verify accepts all of the above, and finds each kind of wrong copy', async () => {
  const replacing = (from, to) => `replace(at_hand::text, '${from}', '${to}')::json`;
  const tamperings = {
    another_grant: replacing('"grant":[', '"grant":[7'),
    higher_limit: replacing(',5000000,', ',6000000,'),
    lost_caps: `json_build_object('caps', '[]'::json)`,
    lost_totals: 'NULL',
    lower_total: replacing('"3000000"', '"2999999"'),
  };
  const ids = Object.keys(tamperings);
  for (const id of ids) {
    const user = await newUser(0, id);
    await bodyOf(user.setCap('daily', { credits: 5 }));
    await bodyOf(user.setAllowance('plan', { credits: 9 }));
    await bodyOf(user.deduct({ count: 3 }));
  }
  expect(await verify()).toMatchObject({ code: 0 });

  for (const id of ids) {
    await wallet.database.query(
      `UPDATE wallets SET at_hand = ${tamperings[id]} WHERE user_id = $1`,
      [id],
    );
  }
  const { code, stdout, stderr } = await verify();
  expect([code, ids.filter((id) => (stdout + stderr).includes(id))]).toEqual([1, ids]);
});
