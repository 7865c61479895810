const inFolders = (...folders) => `^src/(${folders.join('|')})/`;

/** From the top down. A folder may import those on the floors below it. */
const ROUTES = ['wallet', 'topup', 'webhooks', 'admin', 'pages', 'monitoring'];
const SHARED_BY_ROUTES = ['api'];
const WORK = ['payments', 'events', 'bulk', 'erasure'];
const STORED = ['ledger', 'rates', 'auth', 'audit'];
const PLUMBING = ['http', 'database', 'config', 'common'];
const FLOORS = [ROUTES, SHARED_BY_ROUTES, WORK, STORED, PLUMBING];

/** The only imports within a floor. Route modules have none. */
const NEIGHBOURS = {
  payments: ['events'],
  erasure: ['payments', 'events', 'bulk'],
  rates: ['audit'],
  auth: ['audit'],
  http: ['database', 'config', 'common'],
  database: ['config', 'common'],
  config: ['common'],
};

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

const floorRules = FLOORS.flatMap((floor, level) =>
  floor.map((folder) => {
    const allowed = [folder, ...(NEIGHBOURS[folder] ?? []), ...FLOORS.slice(level + 1).flat()];
    return forbid(
      `${folder}-imports-downwards`,
      { path: inFolders(folder) },
      { path: '^src/', pathNot: inFolders(...allowed) },
    );
  }),
);

module.exports = {
  forbidden: [
    forbid('no-cycles', { path: '^(src|migrations)/' }, { circular: true }),
    ...floorRules,
    forbid(
      'every-folder-has-a-floor',
      {},
      { path: '^src/[^/]+/', pathNot: inFolders('cli', ...FLOORS.flat()) },
    ),
    forbid(
      'routes-do-not-query',
      { path: inFolders(...ROUTES, ...SHARED_BY_ROUTES) },
      { path: 'node_modules/(typeorm|pg|@types/pg)/' },
    ),
    forbid(
      'ledger-internals-are-private',
      { pathNot: inFolders('ledger') },
      { path: '^src/ledger/(engine|store|queue)/' },
    ),
    forbid(
      'rules-are-pure',
      { path: '^src/ledger/rules/' },
      {
        path: [
          'node_modules',
          inFolders('http', 'database', 'config'),
          '^src/ledger/(engine|store|queue|queries)/',
          '\\.service\\.ts$',
          '^(node:)?(fs|net|http|https|child_process|timers)(/|$)',
        ],
        // Plain data, from which a refusal takes its code.
        pathNot: '^src/http/error-catalogue\\.ts$',
      },
    ),
    forbid('console-is-a-client', { path: '^console/' }, { path: '^(src|migrations)/' }),
  ],
  options: {
    exclude: '\\.test\\.ts$',
    doNotFollow: 'node_modules',
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
