import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startInFolder } from '../first-run/first-charge';
import { PROJECT_ROOT, startProcess, temporaryFolder } from '../support';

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
