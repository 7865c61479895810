const inFolders = (...folders) => `^src/(${folders.join('|')})/`;

/** Each layer may import only itself and the layers named beside it. */
const layers = {
  common: [],
  config: ['common'],
  database: ['common', 'config'],
  http: ['common', 'config', 'database'],
  audit: ['common', 'database'],
  ledger: ['common', 'config', 'database'],
  auth: ['common', 'config', 'database', 'http'],
  rates: ['common', 'config', 'database', 'http', 'auth'],
  api: ['common', 'http', 'auth', 'ledger', 'rates'],
};

module.exports = {
  forbidden: [
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    ...Object.entries(layers).map(([layer, allowed]) => ({
      name: `${layer}-imports-downwards`,
      severity: 'error',
      from: { path: inFolders(layer) },
      to: { path: '^src/', pathNot: inFolders(layer, ...allowed) },
    })),
    {
      name: 'ledger-store-is-private',
      severity: 'error',
      from: { pathNot: inFolders('ledger') },
      to: { path: '^src/ledger/(store|queue|rules)/' },
    },
    {
      name: 'rules-are-pure',
      severity: 'error',
      from: { path: '^src/ledger/rules/' },
      to: { path: ['node_modules', '^src/(config|database)/', '^src/ledger/(store|queue)/'] },
    },
  ],
  options: {
    exclude: '\\.test\\.ts$',
    doNotFollow: 'node_modules',
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
