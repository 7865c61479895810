const { createHash } = require('node:crypto');
const { readFileSync } = require('node:fs');
const esbuild = require('esbuild');

const OPTIONS = { experimentalDecorators: true, useDefineForClassFields: false };
const HAS_DECORATORS = /^\s*@[A-Za-z]/m;
const VERSION = [
  readFileSync(__filename, 'utf8'),
  esbuild.version,
  require('typescript/package.json').version,
].join();

function withEsbuild(source, path) {
  return esbuild.transformSync(source, {
    // For a name that ends in .mjs, esbuild would take a whole module for its default export.
    sourcefile: path.replace(/\.mjs$/, '.js'),
    loader: path.endsWith('.ts') ? 'ts' : 'js',
    format: 'cjs',
    target: 'es2023',
    supported: { 'dynamic-import': false },
    sourcemap: 'inline',
    tsconfigRaw: { compilerOptions: OPTIONS },
  }).code;
}

/** Much slower, but only TypeScript writes the types that Nest reads from decorated classes. */
function withTypeScript(source, path) {
  return require('typescript').transpileModule(source, {
    fileName: path,
    compilerOptions: {
      ...OPTIONS,
      target: 'es2023',
      module: 'commonjs',
      esModuleInterop: true,
      emitDecoratorMetadata: true,
      inlineSourceMap: true,
    },
  }).outputText;
}

/** Compiles for jest, without type checks: `npm run typecheck` covers the source. */
module.exports = {
  getCacheKey: (source, path) =>
    createHash('sha256').update([VERSION, path, source].join()).digest('hex'),
  process(source, path) {
    const isDecorated = path.endsWith('.ts') && HAS_DECORATORS.test(source);
    return { code: (isDecorated ? withTypeScript : withEsbuild)(source, path) };
  },
};
