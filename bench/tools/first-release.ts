import { join } from 'node:path';
import { buildFirstRelease } from '../../test/upgrades/first-release';
import { userNumber, WALLET_COUNT } from './requests';
import { ADMIN_TOKEN, startWallet } from './servers';

/** Release 1.0.0, built from the history, with the usual wallets funded through its own API. */
export async function startFirstRelease(databaseUrl: string) {
  const server = await startWallet(databaseUrl, {}, join(buildFirstRelease(), 'src/main.js'));
  await fund(server.url);
  return server;
}

async function fund(url: string) {
  let next = 0;
  const fundSome = async () => {
    while (next < WALLET_COUNT) {
      const answer = await fetch(`${url}/admin/api/wallets/${userNumber(next++)}/adjustments`, {
        method: 'POST',
        headers: { 'content-type': 'application/json', authorization: `Bearer ${ADMIN_TOKEN}` },
        body: JSON.stringify({
          credits: 1e6,
          reason: 'Benchmark',
          idempotency_key: 'funds',
        }),
      });
      const body = await answer.text();
      if (!answer.ok) throw new Error(`Funding failed: ${body}`);
    }
  };
  await Promise.all(Array.from({ length: 32 }, fundSome));
}
