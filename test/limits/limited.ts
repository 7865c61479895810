import { startWithStaff } from '../admin/staff';
import { bodyOf, createProductKey, customer, freezeClock, runCommand, unique } from '../support';

export const DAY = 86_400;
export const EVERY_SCOPE = ['read', 'charge', 'refund', 'grant', 'manage'];

/** A wallet with no sweeper, whose clock stands at noon on a Wednesday, 10 January 2035. */
export async function startLimited(settings = {}) {
  const started = await startWithStaff(settings);
  const { wallet } = started;
  const clock = await freezeClock(wallet.database, Date.parse('2035-01-10T12:00:00Z'));
  const newProduct = (fields?) => createProductKey(wallet, { scopes: EVERY_SCOPE, ...fields });
  const product = await newProduct();

  /** A customer, with the calls for their caps and allowances. */
  function limited(id: string, caller) {
    const path = (rest: string, query = {}) =>
      `/io/wallet/${rest}?${new URLSearchParams({ user_id: id, ...query })}`;
    const put = (kind: string) => (name: string, fields) =>
      caller.put(`/io/wallet/${kind}/${name}`, { user_id: id, period: 'day', ...fields });
    const list = (kind: string) => async (query?) =>
      (await bodyOf(caller.get(path(kind, query)))).items;
    return {
      ...customer(wallet, id, caller),
      via: (other) => limited(id, other),
      extend: (holdId: string, fields) =>
        caller.post(`/io/wallet/holds/${holdId}/extend`, { user_id: id, ...fields }),
      setCap: put('caps'),
      caps: list('caps'),
      deleteCap: (name: string) => caller.delete(path(`caps/${name}`)),
      setAllowance: put('allowances'),
      allowances: list('allowances'),
      deleteAllowance: (name: string) => caller.delete(path(`allowances/${name}`)),
    };
  }

  return {
    ...started,
    clock,
    product,
    newProduct,
    /** Moves the clock, back too: each test has users of its own. */
    setClock: (time: string) => clock.advance((Date.parse(time) - clock.nowMs()) / 1000),
    async newUser(credits = 0, id = unique()) {
      if (credits > 0) await wallet.fund(id, credits);
      return limited(id, product.caller);
    },
    verify: () => runCommand(['verify'], { DATABASE_URL: wallet.database.url }),
  };
}
