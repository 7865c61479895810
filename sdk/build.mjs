import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const ENTRIES = ['index', 'ai/index'];

process.chdir(fileURLToPath(new URL('.', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

const compiler = fileURLToPath(import.meta.resolve('typescript/bin/tsc'));
execFileSync(process.execPath, [compiler, '--emitDeclarationOnly'], { stdio: 'inherit' });
// One set of declarations serves both formats, so their types are interchangeable.
for (const entry of ENTRIES) writeFileSync(`dist/${entry}.d.mts`, "export * from './index.js';\n");

const options = {
  absWorkingDir: process.cwd(),
  entryPoints: ENTRIES.map((entry) => `src/${entry}.ts`),
  outdir: 'dist',
  bundle: true,
  target: 'es2022',
};
await build({ ...options, format: 'esm', platform: 'neutral', outExtension: { '.js': '.mjs' } });
await build({ ...options, format: 'cjs', platform: 'node' });
