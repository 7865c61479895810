import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startInFolder } from '../../first-run/first-charge';
import { PROJECT_ROOT, startProcess, temporaryFolder } from '../../support';
import { answer, WORDS } from '../ai/models';

jest.setTimeout(240_000);

let cwd, wallet;

// A newcomer's folder: the package, and a wallet that was started there with no settings.
beforeAll(async () => {
  cwd = temporaryFolder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(PROJECT_ROOT, join(cwd, 'node_modules/universal-wallet'));
  symlinkSync(join(PROJECT_ROOT, 'examples'), join(cwd, 'examples'));
  wallet = await startInFolder([process.execPath, join(PROJECT_ROOT, 'dist/src/main.js')], { cwd });
});

function blockOf(page, language, text) {
  const blocks = readFileSync(join(PROJECT_ROOT, page), 'utf8').matchAll(/^```(\w+)\n(.*?)^```/gms);
  return [...blocks].find(([, its, code]) => its === language && code.includes(text))[2];
}

/** Runs a block as printed, but for the port. */
function run(block) {
  const script = block.replaceAll('http://127.0.0.1:3000', wallet.url);
  return startProcess('sh', ['-ec', script], { cwd, env: { PATH: process.env.PATH } }).ended;
}

/** Expects the output that the block's comments show. */
async function expectToRun(block) {
  const stdout = block.match(/(?<=^# ).*\n/gm).join('');
  expect(await run(block)).toEqual({ code: 0, stdout, stderr: '' });
}

// First, since it shows the balance of a new installation.
test('the AI guide leads from a fresh start to a metered chat call', async () => {
  await expectToRun(blockOf('docs/ai.md', 'sh', '/admin/api/rates/'));
  await expectToRun(blockOf('docs/ai.md', 'sh', 'metered-chat.mjs'));

  const forNobody = blockOf('docs/ai.md', 'sh', 'metered-chat.mjs').replace('.mjs', '.mjs usr_0');
  const stderr = 'The model call needs 0.000601 credits, and the balance is 0.\n';
  expect(await run(forNobody)).toEqual({ code: 2, stdout: '', stderr });

  // The README counts from the same 42 credits.
  const { items } = (await wallet.service.get('/io/wallet/transactions?user_id=usr_123')).body;
  const refund = { user_id: 'usr_123', transaction_id: items[0].id, idempotency_key: 'undo' };
  expect((await wallet.service.post('/io/wallet/refunds', refund)).body.balanceAfter).toBe(42);
});

test("the README's client example runs as printed, and charges once however often", async () => {
  writeFileSync(join(cwd, 'charge.mjs'), blockOf('README.md', 'js', '// charge.mjs'));
  await expectToRun(blockOf('README.md', 'sh', 'charge.mjs'));
  await expectToRun(blockOf('README.md', 'sh', 'charge.mjs'));
});

describe('with a stand-in for OpenAI,', () => {
  const usage = { input: 100, output: 50 };
  const lastCharge = async () =>
    (await wallet.service.get('/io/wallet/transactions?user_id=usr_123&type=deduct')).body.items[0];

  beforeAll(() => {
    symlinkSync(join(PROJECT_ROOT, 'node_modules/ai'), join(cwd, 'node_modules/ai'));
    mkdirSync(join(cwd, 'node_modules/@ai-sdk/openai'), { recursive: true });
    writeFileSync(
      join(cwd, 'node_modules/@ai-sdk/openai/index.js'),
      `const { MockLanguageModelV3 } = require('ai/test');
      exports.openai = (modelId) =>
        new MockLanguageModelV3({ provider: 'openai.responses', modelId, doGenerate: ${JSON.stringify(answer())} });`,
    );
  });

  const openai = `{ responses: { create: async () =>
    ({ output_text: '${WORDS}', usage: { input_tokens: 100, output_tokens: 50 } }) } }`;

  test.each([
    ['README.md', '// chat.mjs', ''],
    ['docs/ai.md', 'WalletDeniedError', "console.log(await answer('usr_123', 'Hello'));"],
    ['docs/ai.md', 'toUsage', `console.log((await answer('usr_123', ${openai}, 'Hello')).value);`],
  ])('the code in %s that has %s answers and charges', async (page, text, use) => {
    const before = await lastCharge();
    writeFileSync(join(cwd, 'chat.mjs'), blockOf(page, 'js', text) + use);
    const command = blockOf('README.md', 'sh', 'charge.mjs').replace('charge.mjs', 'chat.mjs');
    expect(await run(command)).toEqual({ code: 0, stdout: `${WORDS}\n`, stderr: '' });
    expect(await lastCharge()).toMatchObject({
      feature: 'ai.gpt-4o-mini',
      usage,
      id: expect.not.stringMatching(before.id),
    });
  });
});
