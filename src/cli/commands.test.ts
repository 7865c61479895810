import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { commands } from './commands';

it('documents exactly the commands that exist', () => {
  const page = readFileSync(join(__dirname, '../../docs/settings.md'), 'utf8');
  const documented = [...page.matchAll(/^\| `([a-z][a-z-]*)` /gm)].map(([, name]) => name);
  expect(documented.sort()).toEqual(Object.keys(commands).sort());
});
