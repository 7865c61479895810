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
  wallet = await startInFolder([process.execPath, join(PROJECT_ROOT, 'dist/src/main.js')], { cwd });
});

function blockOf(page, language, text) {
  const blocks = readFileSync(join(PROJECT_ROOT, page), 'utf8').matchAll(/^```(\w+)\n(.*?)^```/gms);
  return [...blocks].find(([, its, code]) => its === language && code.includes(text))[2];
}

/** Runs a block as printed but for the port, and expects the output that its comments show. */
async function expectToRun(block) {
  const script = block.replaceAll('http://127.0.0.1:3000', wallet.url);
  const env = { PATH: process.env.PATH };
  const stdout = block.match(/(?<=^# ).*\n/gm).join('');
  expect(await startProcess('sh', ['-ec', script], { cwd, env }).ended).toEqual({
    code: 0,
    stdout,
    stderr: '',
  });
}

test("the README's client example runs as printed, and charges once however often", async () => {
  writeFileSync(join(cwd, 'charge.mjs'), blockOf('README.md', 'js', '// charge.mjs'));
  await expectToRun(blockOf('README.md', 'sh', 'charge.mjs'));
  await expectToRun(blockOf('README.md', 'sh', 'charge.mjs'));
});
