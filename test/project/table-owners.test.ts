import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { PROJECT_ROOT } from '../support/folders';

const ROUTE_FOLDERS = ['wallet', 'topup', 'webhooks', 'admin', 'pages', 'monitoring', 'api'];

const STATEMENT = /\b(SELECT\s|INSERT INTO|UPDATE \w+ .*SET|DELETE FROM)/s;
const CREATED = /CREATE (?:UNLOGGED )?(?:TABLE|VIEW) (?:IF NOT EXISTS )?(\w+)/g;

function readSources(folder: string) {
  return readdirSync(join(PROJECT_ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((path) => /(?<!\.test)\.ts$/.test(path))
    .map((path) => ({
      path,
      folder: path.split(/[/\\]/)[0],
      code: readFileSync(join(PROJECT_ROOT, folder, path), 'utf8'),
    }));
}

/** Only text can be SQL: comments and names may speak of wallets freely. */
function textsIn(code: string): string[] {
  const texts = [];
  (function visit(node) {
    if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) texts.push(node.text);
    ts.forEachChild(node, visit);
  })(ts.createSourceFile('source.ts', code, ts.ScriptTarget.Latest));
  return texts;
}

const sources = readSources('src').map((source) => ({ ...source, texts: textsIn(source.code) }));
const tables = readSources('migrations').flatMap(({ code }) =>
  [...code.matchAll(CREATED)].map(([, table]) => table),
);

function foldersNaming(table: string): string[] {
  const inSql = new RegExp(`\\b(FROM|JOIN|INTO|UPDATE|TABLE|USING)\\s+${table}\\b`);
  const naming = sources.filter(
    ({ code, texts }) =>
      code.includes(`@Entity('${table}'`) || texts.some((text) => inSql.test(text)),
  );
  return [...new Set(naming.map(({ folder }) => folder))];
}

test('each table is named in one folder', () => {
  const owners = Object.fromEntries(tables.map((table) => [table, foldersNaming(table)]));
  expect(Object.entries(owners).filter(([, folders]) => folders.length > 1)).toEqual([]);
  expect(owners).toMatchObject({
    entries: ['ledger'],
    audit_records: ['audit'],
    product_keys: ['auth'],
    rates: ['rates'],
    stripe_events: ['payments'],
  });
});

test('route modules hold no SQL, and use no entity manager', () => {
  const querying = sources.filter(
    ({ code, texts }) =>
      texts.some((text) => STATEMENT.test(text)) || /\bmanager\.\w+\(/.test(code),
  );
  expect(querying.map(({ folder }) => folder)).toContain('ledger');
  expect(
    querying.filter(({ folder }) => ROUTE_FOLDERS.includes(folder)).map(({ path }) => path),
  ).toEqual([]);
});
