import { createDatabase, freezeClock, runCommand, startWallet, type Wallet } from '../support';
import { deliver, startStripe } from '../support/stripe';
import { breakingChanges } from './breaking-changes';
import { describeMigrations, keptVersions, readRelease, send, untilIdle } from './releases';

const TEN_YEARS_SECONDS = 10 * 365 * 86_400;

/** The id of a new entry ends in a tag that is random. */
const withoutIdTags = (answer) =>
  JSON.parse(JSON.stringify(answer).replace(/("(?:txn|hold)_[\da-f]+)x\w+"/g, '$1"'));

describe.each(keptVersions())('release %s', (version) => {
  const { dump, openapi, migrations, replay } = readRelease(version);
  let wallet: Wallet, clock;

  const expectSuccess = async (command: string, database = wallet.database) =>
    expect(await runCommand([command], { DATABASE_URL: database.url })).toMatchObject({ code: 0 });

  async function expectSameAnswers(exchanges, comparable = (answer) => answer) {
    expect(exchanges).not.toEqual([]);
    for (const { request, answer } of exchanges) {
      // Answers may have gained fields.
      expect({ request, answer: comparable(await send(wallet, request)) }).toMatchObject({
        request,
        answer: comparable(answer),
      });
    }
  }

  beforeAll(async () => {
    const [database, stripe] = await Promise.all([createDatabase(), startStripe()]);
    await (await database.connect()).query(dump);
    await expectSuccess('migrate', database);
    // Back to the day of the dump, when its holds, grants and keys had not expired.
    clock = await freezeClock(database, Date.parse(replay.dumpedAt));
    wallet = await startWallet({ database, env: { ...stripe.env, WALLET_DEMO_DATA: 'false' } });
    await untilIdle(database);
  }, 120_000);

  test('its migrations are unchanged, and still come first', () => {
    expect(describeMigrations().slice(0, migrations.length)).toEqual(migrations);
  });

  test('today’s API breaks nothing that it published', () => {
    expect(breakingChanges(openapi, wallet.openapi)).toEqual([]);
  });

  test('its books add up', () => expectSuccess('verify'));

  test('its keys and Stripe events replay, and move nothing', async () => {
    await expectSameAnswers(replay.repeats);
    await deliver(wallet, ...replay.stripeEvents);
    await expectSameAnswers(replay.reads);
  });

  test('its holds, charges and grants can still be used', async () => {
    await expectSameAnswers(replay.sequels, withoutIdTags);
    await expectSuccess('verify');
  });

  test('what it left open expires', async () => {
    // An allowance that goes on has a later grant by then.
    const ended = `expires_at <= '${clock.in(TEN_YEARS_SECONDS)}'`;
    const open = `SELECT user_id FROM grants WHERE ${ended}
      UNION SELECT user_id FROM holds WHERE status = 'open'`;
    const users = await wallet.database.query(open);
    expect(users).not.toEqual([]);

    await clock.advance(TEN_YEARS_SECONDS);
    for (const { user_id } of users) await wallet.fund(user_id, 1);
    expect(await wallet.database.query(open)).toEqual([]);
    await expectSuccess('verify');
  });
});
