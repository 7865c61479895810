import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT_ROOT, startProcess, temporaryFolder } from '../../support';
import { CALLS } from '../every-call';
import { refusal, startScripted } from '../scripted-server';

jest.setTimeout(240_000);

const read = (path) => readFileSync(join(PROJECT_ROOT, path), 'utf8');
const readDocument = () => JSON.parse(read('openapi.json'));

/** The lines of openapi-agreement.ts that do not hold for this document. */
async function disagreements(document) {
  const cwd = temporaryFolder();
  const run = (tool, args) => {
    const program = join(PROJECT_ROOT, 'node_modules/.bin', tool);
    return startProcess(program, args.split(' '), { cwd }).ended;
  };
  const source = read('test/client/published/openapi-agreement.ts').replace(
    '../../..',
    PROJECT_ROOT,
  );
  writeFileSync(join(cwd, 'agreement.ts'), source);
  writeFileSync(join(cwd, 'openapi.json'), JSON.stringify(document));

  const generate = 'openapi.json --output generated.ts --default-non-nullable=false';
  expect(await run('openapi-typescript', generate)).toMatchObject({ code: 0 });
  const compile = 'agreement.ts --noEmit --strict --skipLibCheck --target es2022 --module nodenext';
  const { code, stdout, stderr } = await run('tsc', compile);
  const lines = [...stdout.matchAll(/^agreement\.ts\((\d+)/gm)].map(([, line]) =>
    source.split('\n')[line - 1].trim(),
  );
  if (code !== 0 && lines.length === 0) throw new Error(stdout + stderr);
  return lines;
}

test("the client has a call for each of a product's routes, and for no other", async () => {
  const documented = Object.entries(readDocument().paths)
    .filter(([path]) => path.startsWith('/io/wallet/') && path !== '/io/wallet/webhook')
    .flatMap(([path, item]) => Object.keys(item).map((method) => `${method} ${path}`));
  const { client, requests } = await startScripted([refusal(403, 'key_suspended')]);
  for (const [name, [run]] of Object.entries(CALLS)) await run(client[name]);
  const called = requests.map(({ method, url }) => {
    const path = url.split('?')[0].replace('hold_1', '{id}').replace('name_1', '{name}');
    return `${method.toLowerCase()} ${path}`;
  });
  expect(new Set(called)).toEqual(new Set(documented));
});

test("the client's types agree with openapi.json", async () => {
  expect(await disagreements(readDocument())).toEqual([]);
});

test('the check notices each kind of drift', async () => {
  const document = readDocument();
  const { schemas } = document.components;
  schemas.Balance.properties.credits = { type: 'string' };
  schemas.Transaction.properties.type.enum.push('gift');
  schemas.HoldPlaced.properties.note = { type: 'string' };
  schemas.Refunded.required = ['refunded'];
  schemas.HoldInput.required.push('ttl_seconds');
  delete schemas.GrantInput.properties.expires_at;
  expect(await disagreements(document)).toEqual(
    [
      'Client.Balance>',
      'Client.TransactionPage>',
      'Client.Hold>',
      'Client.Refund>',
      'Client.HoldRequest,',
      'Client.GrantRequest,',
    ].map((type) => expect.stringContaining(type)),
  );
});
