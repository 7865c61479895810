import { createWalletClient } from '../../sdk/src';
import {
  ARTICLE,
  createCustomer,
  freezeClock,
  SERVICE_KEY,
  startProxy,
  startWallet,
} from '../support';

/** One wallet for a test file, with a frozen clock, and a client that reaches it through a proxy. */
export function useRealWallet(settings = async () => ({})) {
  const real = {
    wallet: undefined,
    clock: undefined,
    proxy: undefined,
    client: undefined,
    /** What `onError` has heard in this test. */
    errors: [],
    /** A client that no fault of the proxy touches. */
    direct: undefined,
    /** A funded user, and the start of a request for them. */
    async userWith(credits) {
      const user = await createCustomer(real.wallet, credits);
      return {
        ...user,
        userId: user.id,
        request: { userId: user.id, feature: ARTICLE },
        details: () => real.direct.getBalanceDetails(user.id),
        /** The entries that took credits for work, oldest first. */
        charges: async () =>
          (await user.history())
            .filter(({ type, credits }) => type === 'deduct' && credits < 0)
            .reverse(),
      };
    },
  };

  beforeAll(async () => {
    real.wallet = await startWallet({ env: await settings() });
    real.clock = await freezeClock(real.wallet.database);
    real.proxy = await startProxy(Number(new URL(real.wallet.url).port));
    const options = { serviceKey: SERVICE_KEY, timeoutMs: 30_000 };
    const onError = (error) => real.errors.push(error);
    real.client = createWalletClient({ ...options, baseUrl: real.proxy.url, onError });
    real.direct = createWalletClient({ ...options, baseUrl: real.wallet.url });
  });

  beforeEach(() => {
    real.errors = [];
    return real.proxy.heal();
  });
  return real;
}

/** A promise that the test settles when it chooses. */
export function gate() {
  let open, fail;
  const opened = new Promise((resolve, reject) => ([open, fail] = [resolve, reject]));
  return { opened, open, fail };
}

export const aborted = (signal) =>
  new Promise((resolve) => {
    if (signal.aborted) resolve(signal.reason);
    signal.addEventListener('abort', () => resolve(signal.reason));
  });
