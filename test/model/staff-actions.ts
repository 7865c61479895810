import { bodyOf, customer, eventually } from '../support';
import { expectSameHistory } from './comparison';
import * as staff from './reference/staff';
import { newBooks, type Run } from './run';

const WHY = { reason: 'A ticket' };

/** Compares the named fields of a success, or else the error. */
function expectSameFields(run: Run, kind: string, { body, headers }, owed) {
  const fields = Object.fromEntries(Object.keys(owed).map((name) => [name, body[name]]));
  run.expectSame(kind, { body: body.code ? body : fields, headers }, owed);
}

async function voidGrant(run: Run, user, transactionId: string, grant) {
  const path = `/admin/api/wallets/${user.id}/grants/${transactionId}/void`;
  run.expectSame(
    'void',
    await run.wallet.admin.post(path, WHY),
    staff.voidGrant(user.books, grant),
  );
}

/** The steps that only staff take. */
export const STAFF_ACTIONS: Record<string, (run: Run, user, step) => unknown> = {
  void(run, user, { back }) {
    const { gifts } = user.books;
    const gift = gifts.at(-1 - back) ?? gifts.at(-1);
    return gift && voidGrant(run, user, run.serverIds[gift.transactionId], gift.grant);
  },

  /** Voids the running period of an allowance, by its latest entry. */
  async voidAllowance(run, user, { name, product }) {
    const grant = user.books.allowances.grantOf(`${name}-${product}`);
    if (!grant || grant.expiresAtMs <= user.books.nowMs) return;
    const path = `/admin/api/wallets/${user.id}/transactions?type=grant&limit=100`;
    const { items } = await bodyOf(run.wallet.admin.get(path));
    const entry = items.find(({ reason }) => reason === `Allowance ${grant.allowance}`);
    await voidGrant(run, user, entry.id, grant);
  },

  async open(run, { id, books }, { credits, tick, isPaid }) {
    const expires_at = run.timeAt(tick);
    if (Date.parse(expires_at) <= books.nowMs) return;
    const answer = await run.wallet.admin.post(
      `/admin/api/imports/balances?paid=${isPaid}`,
      undefined,
      {
        raw: `user_id,credits,expires_at\n${id},${credits},${expires_at ?? ''}\n`,
        headers: { 'content-type': 'text/csv' },
      },
    );
    expectSameFields(
      run,
      'import',
      answer,
      staff.importBalance(books, { credits, expires_at, isPaid }),
    );
  },

  /** The history goes to the alias, and the id starts again with nothing. */
  async erase(run, user) {
    const { wallet } = run;
    if (!user.books.hasEntries) return;
    const answer = await wallet.admin.post(`/admin/api/wallets/${user.id}/erase`, WHY);
    const owed = staff.erase(user.books);
    expectSameFields(run, 'erase', answer, owed);
    if (answer.body.code) return;

    await eventually(async () => (await wallet.database.query('TABLE erasures')).length === 0);
    await expectSameHistory({ ...customer(wallet, answer.body.user_id), books: user.books });
    run.erased.push(user.books);
    Object.assign(user, newBooks(run.world));
  },
};
