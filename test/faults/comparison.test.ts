import { createDatabase, runCommand } from '../support';
import { compare } from './comparison';
import { createJournal } from './workload/journal';

type Entry = [type: string, micros: number, key?: string, relatedSequence?: number];
type Answer = [type: string, key: string, sequence?: number, micros?: number, balance?: number];

let database;

beforeAll(async () => {
  database = await createDatabase();
  await runCommand(['migrate'], { DATABASE_URL: database.url });
  await database.query(`
    DROP TRIGGER entries_append_only ON entries;
    INSERT INTO wallets (user_id, reference, balance_micros, held_micros, expiring_micros, last_sequence, suspended)
    VALUES ('usr', 'ref', 0, 0, 0, 0, false)`);
});

/**
 * The findings for one wallet that begins with 10, whose later entries are numbered from 2.
 * Each is dated that many seconds after 1970. `more` may add to the journal, and give options.
 */
async function findingsFor(entries: Entry[], answers: Answer[], more?) {
  await database.query('DELETE FROM entries');
  for (const [index, [type, micros, key, related]] of [
    ['adjustment', 10, 'funds'],
    ...entries,
  ].entries()) {
    await database.query(
      `INSERT INTO entries (user_id, sequence, type, amount_micros, idempotency_key, stripe_session_id,
                            related_sequence, balance_after_micros, created_at, actor, member)
       VALUES ('usr', $1, $2, $3, $4, $5, $6, 0, to_timestamp($1::bigint), 'test', 'ann')`,
      [
        index + 1,
        type,
        micros,
        ...(/^topup/.test(type as string) ? [null, key] : [key, null]),
        related,
      ],
    );
  }
  const journal = createJournal();
  for (const [type, key, sequence, micros, balance] of [
    ['adjustment', 'funds', 1, 10, 10],
    ...answers,
  ] as Answer[]) {
    journal.record({
      user_id: 'usr',
      type,
      key,
      accepted: micros !== undefined,
      id: sequence && `ref${sequence}`,
      amount_micros: micros,
      balance_after_micros: balance,
    });
  }
  const options = await more?.(journal);
  return Object.keys(await compare(journal, database, { graceMs: 200, ...options }));
}

test.each<[string, Entry[], Answer[], string[]]>([
  ['a charge', [['deduct', -4, 'a']], [['deduct', 'a', 2, -4, 6]], []],
  ['a charge that is missing', [], [['deduct', 'a', 2, -4, 6]], ['lost']],
  [
    'a refusal that was charged',
    [['deduct', -4, 'a']],
    [['deduct', 'a']],
    ['stored though refused or never asked for'],
  ],
  ['a charge from nowhere', [['deduct', -4]], [], ['stored though refused or never asked for']],
  [
    'a charge above the balance',
    [['deduct', -11, 'a']],
    [['deduct', 'a', 2, -11, -1]],
    ['unfunded'],
  ],
  ['a wrong balance', [['deduct', -4, 'a']], [['deduct', 'a', 2, -4, 7]], ['told a wrong balance']],
  [
    'a key charged again after a partial refund',
    [
      ['deduct', -4, 'a'],
      ['refund', 3, 'b', 2],
      ['deduct', -4, 'a'],
    ],
    [
      ['deduct', 'a', 2, -4, 6],
      ['refund', 'b', 3, 3, 9],
      ['deduct', 'a', 4, -4, 5],
    ],
    ['doubled'],
  ],
  [
    'a key charged again after a full refund',
    [
      ['deduct', -4, 'a'],
      ['refund', 4, 'b', 2],
      ['deduct', -4, 'a'],
    ],
    [
      ['deduct', 'a', 2, -4, 6],
      ['refund', 'b', 3, 4, 10],
      ['deduct', 'a', 4, -4, 6],
    ],
    [],
  ],
  [
    'an extension',
    [
      ['hold', -4, 'a'],
      ['hold', -1, undefined, 2],
    ],
    [
      ['hold', 'a', 2, -4, 6],
      ['extension', 'a', 2, -5],
    ],
    [],
  ],
  [
    'an extension that is missing',
    [['hold', -4, 'a']],
    [
      ['hold', 'a', 2, -4, 6],
      ['extension', 'a', 2, -5],
    ],
    ['lost'],
  ],
  [
    'an extension that was made twice',
    [
      ['hold', -4, 'a'],
      ['hold', -1, undefined, 2],
      ['hold', -1, undefined, 2],
    ],
    [
      ['hold', 'a', 2, -4, 6],
      ['extension', 'a', 2, -5],
    ],
    ['doubled'],
  ],
  [
    'an extension above the balance',
    [
      ['hold', -4, 'a'],
      ['hold', -7, undefined, 2],
    ],
    [
      ['hold', 'a', 2, -4, 6],
      ['extension', 'a', 2, -11],
    ],
    ['unfunded'],
  ],
  [
    'a payment',
    [
      ['topup', 5, 'cs'],
      ['topup_reversal', -2, 'cs'],
    ],
    [['payment', 'cs', undefined, 3]],
    [],
  ],
  [
    'a reversal that is missing',
    [['topup', 5, 'cs']],
    [['payment', 'cs', undefined, 3]],
    ['payment not credited at its worth'],
  ],
])('the comparison judges %s', async (_, entries, answers, findings) => {
  expect(await findingsFor(entries, answers)).toEqual(findings);
});

test('an event that is still retrying after the grace is a finding', async () => {
  await database.query(`
    INSERT INTO stripe_events (id, type, news, status, next_attempt_at)
    VALUES ('evt_1', 'charge.refunded', '{}', 'retrying', now())`);
  const findings = await findingsFor([], []);
  await database.query('DELETE FROM stripe_events');
  expect(findings).toEqual(['event never applied']);
});

test.each([
  [4, []],
  [3, ['cap passed']],
])('the comparison judges a charge of 4 under a cap of %d', async (amount_micros, findings) => {
  const cap = (journal) =>
    journal.record({ user_id: 'usr', type: 'cap', key: 'ann', amount_micros });
  expect(await findingsFor([['deduct', -4, 'a']], [['deduct', 'a', 2, -4, 6]], cap)).toEqual(
    findings,
  );
});

test.each([
  [[2, 1, 3], []],
  [[3, 3, 3], ['allowance not paid once']],
  [[2, 1, 3, 3], ['allowance not paid once']],
  [[2, 1], ['allowance not paid once']],
])(
  'the comparison judges grants of %j for an allowance of 3 that turns after two',
  async (grants, findings) => {
    const key = new Date(4000).toISOString();
    const allowance = (journal) =>
      journal.record({ user_id: 'usr', type: 'allowance', key, amount_micros: 3 });
    expect(
      await findingsFor(
        grants.map((micros) => ['grant', micros]),
        [],
        allowance,
      ),
    ).toEqual(findings);
  },
);

test.each([
  [['topup.succeeded', 'balance.depleted'], 2, []],
  [['topup.succeeded', 'balance.depleted'], 1, ['event missed by the feed']],
  [[], 0, ['not one event for each cause']],
  [['topup.succeeded', 'topup.succeeded'], 2, ['not one event for each cause']],
  [
    ['topup.succeeded', 'balance.depleted', 'balance.depleted'],
    3,
    ['crossing told twice or never'],
  ],
  [['topup.succeeded', 'balance.recovered'], 2, ['crossing told twice or never']],
])(
  'the comparison judges %j, %d of them read, for a payment to a wallet now empty',
  async (types, read, findings) => {
    await database.query('DELETE FROM event_outbox');
    await database.query(
      `INSERT INTO event_outbox (user_id, sequence, id, type, created_at, data)
     SELECT 'usr', place, 'evt_' || place, type, now(), '{}'
     FROM unnest($1::text[]) WITH ORDINALITY event (type, place)`,
      [types],
    );
    const withFeed = (journal) => ({
      readFeed() {
        for (let place = 1; place <= read; place += 1) {
          journal.record({ user_id: 'usr', type: 'event', key: `evt_${place}` });
        }
      },
    });
    expect(
      await findingsFor([['topup', 5, 'cs']], [['payment', 'cs', undefined, 5]], withFeed),
    ).toEqual(findings);
  },
);
