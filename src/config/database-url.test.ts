import { parseDatabaseUrl } from './database-url';

const at = (name, port = 5432) => ({ name, address: name, port });

it.each([
  ['postgres://a:1,b,[::1]:3/books', { hosts: [at('a', 1), at('b'), at('::1', 3)] }],
  ['postgres:///books?host=a,b&port=7', { hosts: [at('a', 7), at('b', 7)] }],
  ['postgresql://u@%2Frun%2Fpg/books', { hosts: [at('/run/pg')], parameters: { dbname: 'books' } }],
  ['postgres://db?hostaddr=10.0.0.1', { hosts: [{ name: 'db', address: '10.0.0.1' }] }],
  ['postgres://u:p%40s:s@#?%@db/x', { hosts: [at('db')], parameters: { password: 'p@s:s@#?%' } }],
  ['postgres://db?user=me@db&password=a+b', { parameters: { user: 'me@db', password: 'a+b' } }],
  ['postgres://db?options=-c+a%3Db', { parameters: { options: '-c a=b' } }],
  ['postgres://db?pgbouncer=true', { sslMode: 'prefer', target: 'any', ignored: ['pgbouncer'] }],
  ['postgres://db?sslrootcert=system', { sslMode: 'verify-full' }],
  ['postgres://db?ssl=true', { sslMode: 'require' }],
  ['postgres://db?sslmode=no-verify', { sslMode: 'require' }],
])('reads %s', (url, expected) => {
  expect(parseDatabaseUrl(url, {})).toMatchObject(expected);
});

it('fills in from libpq’s variables what the URL leaves out', () => {
  const variables = { PGHOST: 'other', PGPORT: '6', PGSSLMODE: 'verify-ca' };
  expect(parseDatabaseUrl('postgres://db', variables)).toMatchObject({
    hosts: [at('db', 6)],
    sslMode: 'verify-ca',
  });
});

it.each([
  ['postgres://db?sslmode=required', 'sslmode is one of'],
  ['postgres://db?target_session_attrs=master', 'target_session_attrs is one of'],
  ['postgres://db?sslrootcert=system&sslmode=require', 'sslmode=verify-full where'],
  ['postgres://?host=a,b,c&port=1,2', 'one port'],
  ['postgres://u:pass/word@db/books', 'slash in its password'],
  ['postgres://?service=books', 'no service'],
])('refuses %s', (url, problem) => {
  expect(() => parseDatabaseUrl(url, {})).toThrow(problem);
});
