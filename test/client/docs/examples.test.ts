import { join } from 'node:path';
import {
  createCustomer,
  PROJECT_ROOT,
  SERVICE_KEY,
  startProcess,
  startProxy,
  startWallet,
} from '../../support';

let wallet;

beforeAll(async () => {
  wallet = await startWallet();
});

describe('examples/write-article.mjs', () => {
  function run(userId, url = wallet.url) {
    const script = join(PROJECT_ROOT, 'examples/write-article.mjs');
    const env = { WALLET_API_URL: url, WALLET_SERVICE_KEY: SERVICE_KEY };
    return startProcess(process.execPath, [script, userId, 'Sourdough'], { env }).ended;
  }

  test('works while there are credits, then asks for a top-up', async () => {
    const { id, balance } = await createCustomer(wallet, 1);
    expect(await run(id)).toMatchObject({ code: 0, stdout: expect.stringContaining('Sourdough') });
    expect(await balance()).toBe(0);
    const stdout = 'This costs 1 and you have 0. Please top up.\n';
    expect(await run(id)).toEqual({ code: 2, stdout, stderr: '' });
  });

  test('says to try again in an outage, and does no work', async () => {
    const proxy = await startProxy(Number(new URL(wallet.url).port));
    // Not a reset: a process's first `fetch` can miss one that comes at once, and then times out.
    await proxy.refuse();
    expect(await run('usr_123', proxy.url)).toEqual({
      code: 1,
      stdout: 'We could not check your credits. Please try again.\n',
      stderr: expect.stringContaining('connection_failed'),
    });
  });
});
