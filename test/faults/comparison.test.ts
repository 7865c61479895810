import { createDatabase, runCommand } from '../support';
import { compare } from './comparison';
import { OPENING } from './workload/import.story';
import { createJournal } from './workload/journal';

type Entry = [type: string, micros: number, key?: string, relatedSequence?: number, more?: More];
type More = { reason?: string; shares?: number[][]; requestId?: string };
type Answer = [type: string, key: string, sequence?: number, micros?: number, balance?: number];

let database;

beforeAll(async () => {
  database = await createDatabase();
  await runCommand(['migrate'], { DATABASE_URL: database.url });
  await database.query(`
    DROP TRIGGER entries_append_only ON entries;
    DROP TRIGGER audit_append_only ON audit_records;
    INSERT INTO wallets (user_id, reference, balance_micros, held_micros, expiring_micros, last_sequence, suspended)
    VALUES ('usr', 'ref', 0, 0, 0, 0, false)`);
});

afterEach(() =>
  database.query('TRUNCATE audit_records, grants, bulk_jobs, erasures, event_outbox, refusals'),
);

const audit = (action: string, userId = 'usr') =>
  database.query(
    `INSERT INTO audit_records (actor, action, user_id, reason) VALUES ('test', $1, $2, 'why')`,
    [action, userId],
  );

/** Stores these events, and gives the option by which the first `read` of them are read. */
async function feedOf(journal, types: string[], read = types.length) {
  await database.query(
    `INSERT INTO event_outbox (user_id, sequence, id, type, created_at, data)
     SELECT 'usr', place, 'evt_' || place, type, now(), '{}'
     FROM unnest($1::text[]) WITH ORDINALITY event (type, place)`,
    [types],
  );
  return {
    readFeed() {
      for (let place = 1; place <= read; place += 1) {
        journal.record({ user_id: 'usr', type: 'event', key: `evt_${place}` });
      }
    },
  };
}

/**
 * The findings for one wallet that begins with 10, whose later entries are numbered from 2.
 * Each is dated that many seconds after 1970. `more` may add to the journal, and give options.
 */
async function findingsFor(entries: Entry[], answers: Answer[], more?) {
  await database.query('DELETE FROM entries');
  const all: Entry[] = [['adjustment', 10, 'funds'], ...entries];
  for (const [index, [type, micros, key, related, columns = {}]] of all.entries()) {
    await database.query(
      `INSERT INTO entries (user_id, sequence, type, amount_micros, idempotency_key, stripe_session_id,
                            related_sequence, balance_after_micros, created_at, actor, member,
                            reason, shares, request_id)
       VALUES ('usr', $1, $2, $3, $4, $5, $6, 0, to_timestamp($1::bigint), 'test', 'ann', $7, $8, $9)`,
      [
        index + 1,
        type,
        micros,
        ...(/^topup/.test(type) ? [null, key] : [key, null]),
        related,
        columns.reason,
        JSON.stringify(columns.shares),
        columns.requestId,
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
    'an opening balance that was imported twice',
    [
      ['grant', 5, undefined, undefined, { reason: OPENING }],
      ['grant', 5, undefined, undefined, { reason: OPENING }],
    ],
    [['grant', OPENING, undefined, 5]],
    ['doubled'],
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
    const withFeed = (journal) => feedOf(journal, types, read);
    expect(
      await findingsFor([['topup', 5, 'cs']], [['payment', 'cs', undefined, 5]], withFeed),
    ).toEqual(findings);
  },
);

test.each([
  [['balance.low'], []],
  [[], ['threshold told twice or never']],
  [['balance.low', 'balance.low'], ['threshold told twice or never']],
])('the comparison judges %j for a fall from 10 to a threshold of 6', async (types, findings) => {
  const threshold = (journal) => {
    journal.record({ user_id: 'usr', type: 'threshold', key: 'low', amount_micros: 6 });
    return feedOf(journal, types);
  };
  expect(await findingsFor([['deduct', -4, 'a']], [['deduct', 'a', 2, -4, 6]], threshold)).toEqual(
    findings,
  );
});

describe('a void of a grant of 5, whose answer says that it took 2', () => {
  const voiding = (micros: number): Entry => ['expiry', -micros, undefined, 2, { reason: 'why' }];

  async function judge(entries: Entry[], answers: Answer[] = []) {
    await audit('wallet.void');
    const told = { user_id: 'usr', type: 'void', key: 'why', id: 'ref2', taken_micros: 2 };
    return findingsFor(
      [['grant', 5, 'gift'], ...entries],
      [['grant', 'gift', 2, 5, 15], ...answers],
      (journal) => journal.record({ ...told, accepted: true }),
    );
  }

  test.each([
    [[2], []],
    [[], ['void not taken once']],
    [[3], ['void not taken once']],
    [[1, 1], ['void not taken once']],
  ])('is judged when it took %j', async (amounts, findings) => {
    expect(await judge(amounts.map(voiding))).toEqual(findings);
  });

  test('is doubled if it is in the audit log twice', async () => {
    await audit('wallet.void');
    expect(await judge([voiding(2)])).toEqual(['doubled']);
  });

  test('must leave nothing of the grant', async () => {
    await database.query(`INSERT INTO grants VALUES ('usr', 2, 1, now())`);
    expect(await judge([voiding(2)])).toEqual(['voided credits still in use']);
  });

  test('must not be followed by a charge on the grant', async () => {
    const charge: Entry = ['deduct', -1, 'a', undefined, { shares: [[2, 0, 1]] }];
    expect(await judge([voiding(2), charge], [['deduct', 'a', 4, -1, 12]])).toEqual([
      'voided credits still in use',
    ]);
  });
});

test.each([
  [[4], 1, 'finished', []],
  [[], 0, 'finished', ['charge not refunded once by its jobs']],
  [[4, 4], 2, 'finished', ['charge not refunded once by its jobs']],
  [[4], 0, 'finished', ['job’s account differs from its entries']],
  [[4], 1, 'running', ['job or erasure never finished']],
])(
  'the comparison judges refunds of %j for a charge of 4, by a job that counts %d and is %s',
  async (amounts, paid, status, findings) => {
    await database.query(
      `INSERT INTO bulk_jobs (id, key_digest, request_digest, terms, actor, request_id, items, paid, paid_micros, status)
       VALUES ('job_1', '', '', '{}', 'test', 'req', 1, $1::int, $1::int * 4, $2)`,
      [paid, status],
    );
    const refunds = amounts.map((micros, index): Entry => [
      'refund',
      micros,
      `job_1:${index}`,
      2,
      { requestId: 'req' },
    ]);
    const owed = (journal) =>
      journal.record({ user_id: 'usr', type: 'bulk refund', key: 'a', id: 'ref2' });
    expect(
      await findingsFor([['deduct', -4, 'a'], ...refunds], [['deduct', 'a', 2, -4, 6]], owed),
    ).toEqual(findings);
  },
);

test('a job’s refund of a charge outside its terms is a finding', async () => {
  const entries: Entry[] = [
    ['deduct', -4, 'a'],
    ['refund', 4, 'job_1:1', 2],
  ];
  expect(await findingsFor(entries, [['deduct', 'a', 2, -4, 6]])).toEqual([
    'stored though refused or never asked for',
  ]);
});

describe('the erasure of a user who was charged 4, and whose alias is `usr`', () => {
  const told = { user_id: 'leaver_1_end', accepted: true };
  const history = (journal) => {
    journal.record({ ...told, type: 'deduct', key: 'a', id: 'ref2', amount_micros: -4 });
    journal.record({ ...told, type: 'erasure', key: 'why' });
  };
  const charge: Entry = ['deduct', -4];

  beforeEach(() => audit('wallet.erase'));

  test.each<[Entry[], string[]]>([
    [[charge], []],
    [[], ['lost']],
    [[charge, charge], ['stored though refused or never asked for']],
  ])('is judged when it leaves %j', async (entries, findings) => {
    expect(await findingsFor(entries, [], history)).toEqual(findings);
  });

  test('must leave the id in no text', async () => {
    await database.query(
      `INSERT INTO refusals (user_id, request_id, details) VALUES ('other', 'req', $1)`,
      [{ member: told.user_id }],
    );
    expect(await findingsFor([charge], [], history)).toEqual(['erased id still stored']);
  });
});
