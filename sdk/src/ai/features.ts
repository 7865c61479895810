/** What the price list puts before a model's id, where that is not the provider's name and `/`. */
const KEY_PREFIXES: [provider: RegExp, prefix: string][] = [
  [/^(openai|anthropic|cohere|amazon-bedrock|bedrock|google\.vertex)(\.|$)/, ''],
  [/^google(\.|$)/, 'gemini/'],
  [/^(vertex|googleVertex)(\.|$)/, 'vertex_ai/'],
  [/^togetherai(\.|$)/, 'together_ai/'],
  [/^fireworks(\.|$)/, 'fireworks_ai/'],
  [/^gateway$/, 'vercel_ai_gateway/'],
];

/** The feature that an import of the price list makes for this model. */
export function featureOf({ provider, modelId }: { provider: string; modelId: string }): string {
  const prefix = KEY_PREFIXES.find(([pattern]) => pattern.test(provider))?.[1];
  return `ai.${prefix ?? `${provider.split('.')[0]}/`}${modelId}`;
}
