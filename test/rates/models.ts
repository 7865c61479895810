import { bodyOf, unique } from '../support';

/** A model whose long prompts cost more. */
export const TIERED = {
  parts: { input: 0.00000125, cache_read: 0.000000125, output: 0.00001 },
  tiers: [
    {
      above: 200_000,
      of: ['input', 'cache_read'],
      parts: { input: 0.0000025, cache_read: 0.00000025, output: 0.000015 },
    },
  ],
};

export const ratePath = (feature: string) => `/admin/api/rates/${encodeURIComponent(feature)}`;

/** Sets the rate of a new feature, and gives its name. */
export async function createRate(wallet, rate = TIERED) {
  const feature = unique('test.Vendor/model:v1@');
  await bodyOf(wallet.admin.put(ratePath(feature), rate));
  return feature;
}

export async function listedRate(wallet, feature: string) {
  const query = new URLSearchParams({ prefix: feature });
  return (await bodyOf(wallet.anonymous.get(`/io/wallet/rates?${query}`))).rates[0];
}
