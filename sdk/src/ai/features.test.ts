import { featureOf } from './features';

test.each([
  ['openai.chat', 'gpt-4o-mini', 'ai.gpt-4o-mini'],
  ['openai.responses', 'gpt-4o-mini', 'ai.gpt-4o-mini'],
  ['anthropic.messages', 'claude-sonnet-4-5', 'ai.claude-sonnet-4-5'],
  ['google.generative-ai', 'gemini-2.5-pro', 'ai.gemini/gemini-2.5-pro'],
  ['google.vertex.chat', 'gemini-2.5-pro', 'ai.gemini-2.5-pro'],
  ['vertex.anthropic.messages', 'claude-opus-4-6', 'ai.vertex_ai/claude-opus-4-6'],
  ['amazon-bedrock', 'eu.amazon.nova-pro-v1:0', 'ai.eu.amazon.nova-pro-v1:0'],
  ['azure.responses', 'gpt-5.1', 'ai.azure/gpt-5.1'],
  ['gateway', 'zai/glm-4.6', 'ai.vercel_ai_gateway/zai/glm-4.6'],
  ['openai-compatible.chat', 'gpt-4o-mini', 'ai.openai-compatible/gpt-4o-mini'],
])('%s and %s is %s', (provider, modelId, feature) => {
  expect(featureOf({ provider, modelId })).toBe(feature);
});
