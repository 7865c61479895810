import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT_ROOT, temporaryFolder } from '../../support';
import { BUILD } from './fleet';

/** A temporary copy of the build in which `pattern` is replaced throughout one source folder. */
export function buildMutant(folder: string, pattern: RegExp, replacement: string) {
  const root = temporaryFolder();
  const build = join(root, 'dist');
  cpSync(BUILD, build, { recursive: true });
  for (const name of ['node_modules', 'package.json']) {
    symlinkSync(join(PROJECT_ROOT, name), join(root, name));
  }

  let isMutated = false;
  for (const name of readdirSync(join(build, folder), { recursive: true, encoding: 'utf8' }).filter(
    (name) => name.endsWith('.js'),
  )) {
    const path = join(build, folder, name);
    const original = readFileSync(path, 'utf8');
    const mutated = original.replaceAll(pattern, replacement);
    isMutated ||= mutated !== original;
    writeFileSync(path, mutated);
  }
  if (!isMutated) throw new Error(`Nothing in dist/${folder} matches ${pattern}: mend the mutant`);
  return build;
}
