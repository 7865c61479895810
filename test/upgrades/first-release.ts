import { execFileSync, spawnSync } from 'node:child_process';
import { hash } from 'node:crypto';
import { existsSync, mkdtempSync, renameSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const COMMIT = '05dcadf';
const ROOT = join(__dirname, '..', '..');
const KEPT = join(tmpdir(), `wallet-release-${COMMIT}-${hash('sha1', ROOT).slice(0, 8)}`);

/** The `dist` folder of release 1.0.0, built from this repository's history and then kept. */
export function buildFirstRelease(): string {
  if (!existsSync(KEPT)) build();
  if (statSync(KEPT).uid !== process.getuid()) throw new Error(`${KEPT} belongs to another user`);
  return join(KEPT, 'dist');
}

function build(): void {
  const archive = spawnSync('git', ['archive', COMMIT], { cwd: ROOT, maxBuffer: 2 ** 28 });
  if (archive.status !== 0) {
    throw new Error(
      `Release 1.0.0 is built from commit ${COMMIT}, which this checkout lacks. ` +
        'Use a full clone, or run: git fetch --unshallow',
    );
  }
  const draft = mkdtempSync(`${KEPT}-`);
  try {
    execFileSync('tar', ['-x'], { cwd: draft, input: archive.stdout });
    symlinkSync(join(ROOT, 'node_modules'), join(draft, 'node_modules'));
    execFileSync(join(ROOT, 'node_modules', '.bin', 'nest'), ['build'], { cwd: draft });
    // It appears whole, also to another run.
    if (!existsSync(KEPT)) renameSync(draft, KEPT);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}
