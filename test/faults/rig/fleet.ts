import { join } from 'node:path';
import { ADMIN_TOKEN, bodyOf, eventually, inParallel, PROJECT_ROOT } from '../../support';
import { startStripe } from '../../support/stripe';
import { startInstance } from './instance';

export const BUILD = join(PROJECT_ROOT, 'dist');

/** Costs one credit, so a count is also a cost. */
export const FEATURE = 'test.work';

/** Costs the same, and is the only feature that caps count. */
export const CAPPED_FEATURE = 'test.capped';

/** Costs the same, and is the only feature that bulk jobs refund. */
export const BROKEN_FEATURE = 'test.broken';

/** Its rate keeps changing between these two, which never give the same cost. */
export const MODEL_FEATURE = 'test.model';
export const MODEL_RATES = [1, 2].map((credits) => ({
  label: 'A model',
  unit: 'call',
  credits,
  parts: { input: 0.00000125, output: 0.00001 * credits },
  tiers: [{ above: 200_000, of: ['input'], parts: { input: 0.0000025, output: 0.000015000001 } }],
}));

export type Fleet = Awaited<ReturnType<typeof startFleet>>;

/** One instance for each way into the database, with Stripe, a rate and the keys to call with. */
export async function startFleet(databaseUrls: string[], { build = BUILD, env = {} } = {}) {
  const stripe = await startStripe();
  // A gap would hide a second payment for one need.
  const settings = { WALLET_AUTO_TOPUP_GAP_SECONDS: '0', ...env, ...stripe.env };
  const instances = await inParallel(databaseUrls.length, (index) =>
    startInstance(`instance-${index + 1}`, build, {
      ...settings,
      DATABASE_URL: databaseUrls[index],
    }),
  );

  const [{ http }] = instances;
  const staff = { authorization: `Bearer ${ADMIN_TOKEN}` };
  const rate = { credits: 1, label: 'Work', unit: 'piece' };
  const rates = {
    [MODEL_FEATURE]: MODEL_RATES[0],
    [CAPPED_FEATURE]: rate,
    [BROKEN_FEATURE]: rate,
    [FEATURE]: rate,
  };
  for (const [feature, body] of Object.entries(rates)) {
    await bodyOf(http.put(`/admin/api/rates/${feature}`, body, { headers: staff }));
  }
  const reach = {
    product: 'test',
    scopes: ['charge', 'refund', 'grant', 'manage', 'read', 'events'],
    features: ['test.*'],
  };
  const { key } = await bodyOf(http.post('/admin/api/keys', reach, { headers: staff }));
  const product = { 'x-wallet-service-key': key };

  // Both reach the other instances within a second. The unfunded charge stores nothing.
  for (const { http } of instances) {
    const charge = { user_id: 'nobody', feature: FEATURE };
    await eventually(() => bodyOf(http.post('/io/wallet/deduct', charge, { headers: product })));
  }
  return { instances, stripe, credentials: { staff, product } };
}
