import { eventually } from '../support';
import { ACTIONS, setRate } from './actions';
import { expectSameBooks, expectSameEvents } from './comparison';
import { type Run, startRun } from './run';
import { FEATURES } from './steps';

const SHRINK_MS = 20_000;

const NOTICES_DUE = `
  SELECT FROM expiry_notices WHERE expires_at <= ledger_now() + interval '3 days'`;

/** Brings the model to the clock. Where there is a sweeper, it has its turn after every step. */
async function catchUp({ users, wallet, isWatched }: Run) {
  for (const { books } of users) books.catchUp();
  if (!isWatched) return;
  for (const { books } of users) books.announceExpiries();
  const isSwept = async () => (await wallet.database.query(NOTICES_DUE)).length === 0;
  await eventually(isSwept, { intervalMs: 5 });
}

/** Acts out steps on the server and the model. If they disagree, gives the steps up to there. */
async function findDisagreement(rig, steps) {
  const run = await startRun(rig);
  for (const feature of FEATURES) await setRate(run, undefined, { feature, rate: { credits: 1 } });
  let begun = 0;
  try {
    for (const { kind, user, ...step } of steps) {
      begun += 1;
      await ACTIONS[kind](run, run.users[user], step);
      await catchUp(run);
    }
    for (const user of run.users) await expectSameBooks(run, user);
    await expectSameEvents(run);
  } catch (error) {
    return { error, steps: steps.slice(0, begun) };
  }
}

/** Leaves out ever shorter stretches of steps, for as long as a disagreement remains. */
async function shrink(rig, found) {
  const deadlineMs = Date.now() + SHRINK_MS;
  for (const length of [32, 16, 8, 4, 2, 1, 1]) {
    for (let end = found.steps.length; end > 0 && Date.now() < deadlineMs; end -= length) {
      const fewer = found.steps.filter((_, index) => index < end - length || index >= end);
      found = (await findDisagreement(rig, fewer)) ?? found;
      end = Math.min(end, found.steps.length + length);
    }
  }
  return found;
}

/** Fails, with the fewest steps that show it, if the server and the model disagree. */
export async function expectAgreement(rig, steps) {
  const found = await findDisagreement(rig, steps);
  if (!found) return;
  const { error, steps: fewest } = await shrink(rig, found);
  const lines = fewest.map((step) => JSON.stringify(step));
  throw new Error(`After these steps:\n${lines.join('\n')}\n\n${error.message}`);
}
