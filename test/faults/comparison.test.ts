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

/** The findings for one wallet that begins with 10, whose later entries are numbered from 2. */
async function findingsFor(entries: Entry[], answers: Answer[]) {
  await database.query('DELETE FROM entries');
  for (const [index, [type, micros, key, related]] of [
    ['adjustment', 10, 'funds'],
    ...entries,
  ].entries()) {
    await database.query(
      `INSERT INTO entries (user_id, sequence, type, amount_micros, idempotency_key, stripe_session_id,
                            related_sequence, balance_after_micros, created_at, actor)
       VALUES ('usr', $1, $2, $3, $4, $5, $6, 0, now(), 'test')`,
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
  return Object.keys(await compare(journal, database, { graceMs: 200 }));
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
