import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { PROJECT_ROOT, temporaryFolder } from '../../support';
import { CHARGE, CHARGED, json, SERVICE_KEY, startScripted } from '../scripted-server';

jest.setTimeout(240_000);

const run = promisify(execFile);

function bundle() {
  const entryPoints = [join(PROJECT_ROOT, 'sdk/dist/index.mjs')];
  const options = { entryPoints, bundle: true, minify: true, write: false, globalName: 'sdk' };
  return buildSync(options).outputFiles[0].text;
}

test('the client is under 10 kB, minified and gzipped', () => {
  expect(gzipSync(bundle()).length).toBeLessThan(10_000);
});

test('the client works with web globals alone, and no process', async () => {
  const { baseUrl } = await startScripted([json(CHARGE)]);
  const web = { fetch, crypto, performance, URL, AbortController, TextDecoder };
  const sdk = runInNewContext(`${bundle()}; sdk`, { ...web, setTimeout, clearTimeout });
  const deduct = (options) => sdk.createWalletClient(options).deduct('usr_1', 'blog');
  expect(await deduct({ baseUrl, serviceKey: SERVICE_KEY })).toEqual(CHARGED);
  expect((await deduct()).error.message).toBe('Set baseUrl or WALLET_API_URL');
});

async function pack(folder, project) {
  const command = ['pack', '--ignore-scripts', '--json', '--pack-destination', project];
  const { stdout } = await run('npm', command, { cwd: folder, maxBuffer: 1 << 24 });
  return join(project, JSON.parse(stdout)[0].filename);
}

async function installClient(project) {
  const tarball = await pack(join(PROJECT_ROOT, 'sdk'), project);
  await run('npm', ['install', '--offline', '--no-audit', tarball], { cwd: project });
}

/** Unpacked without its dependencies, so loading anything of the server would fail. */
async function unpackServer(project) {
  const target = join(project, 'node_modules/universal-wallet');
  mkdirSync(target, { recursive: true });
  await run('tar', [
    '-xzf',
    await pack(PROJECT_ROOT, project),
    '-C',
    target,
    '--strip-components=1',
  ]);
}

describe.each([
  ['universal-wallet-client', 'universal-wallet-client/ai', installClient],
  ['universal-wallet/client', 'universal-wallet/ai', unpackServer],
])('%s, packed and put in an empty project', (name, aiName, install) => {
  let project;
  const write = (file, text) => writeFileSync(join(project, file), text);
  const node = (args, env = {}) => run(process.execPath, args, { cwd: project, env });

  beforeAll(async () => {
    project = temporaryFolder();
    write('package.json', '{}');
    await install(project);
  });

  test.each([
    ['product.mjs', `import { createWalletClient } from '${name}';`],
    ['product.cjs', `const { createWalletClient } = require('${name}');`],
  ])('works from %s, outlives an onError that rejects, and leaves no timer', async (file, load) => {
    const { baseUrl } = await startScripted([json(CHARGE)]);
    write(
      file,
      `${load}
      const onError = async () => { throw new Error('Broken'); };
      const wallet = createWalletClient({ onError, timeoutMs: 3_600_000 });
      wallet.deduct('usr_1', 'blog', NaN)
        .then(() => wallet.deduct('usr_1', 'blog'))
        .then((charge) => console.log(JSON.stringify(charge)));`,
    );
    const env = { WALLET_API_URL: baseUrl, WALLET_SERVICE_KEY: SERVICE_KEY };
    expect(JSON.parse((await node([file], env)).stdout)).toEqual(CHARGED);
  });

  test.each([
    ['node16', 'node16', ['product.mts', 'product.cts']],
    ['node10', 'commonjs', ['product.ts']],
    ['bundler', 'esnext', ['product.ts']],
  ])('type-checks with %s resolution', async (resolution, module, files) => {
    const source = readFileSync(join(__dirname, 'typed-product.ts'), 'utf8');
    for (const file of files) write(file, source.replace('../../../sdk/src', name));
    const flags = `--noEmit --strict --lib es2020 --module ${module} --moduleResolution ${resolution}`;
    const check = node([require.resolve('typescript/bin/tsc'), ...flags.split(' '), ...files]);
    expect(await check.catch((failure) => failure)).toEqual({ stdout: '', stderr: '' });
  });

  test('has the AI middleware, which loads without the AI SDK and fits its types', async () => {
    const load = `import('${aiName}').then((esm) =>
      console.log(Object.keys(esm).join(), typeof require('${aiName}').walletMiddleware))`;
    expect((await node(['-e', load])).stdout).toBe('WalletDeniedError,walletMiddleware function\n');

    symlinkSync(join(PROJECT_ROOT, 'node_modules/ai'), join(project, 'node_modules/ai'));
    const source = readFileSync(join(__dirname, 'typed-chat.ts'), 'utf8');
    write(
      'chat.mts',
      source.replace('../../../sdk/src/ai', aiName).replace('../../../sdk/src', name),
    );
    const flags = '--noEmit --strict --skipLibCheck --target es2022 --module node16 chat.mts';
    const check = node([require.resolve('typescript/bin/tsc'), ...flags.split(' ')]);
    expect(await check.catch((failure) => failure)).toEqual({ stdout: '', stderr: '' });
  });
});
