import * as fs from 'node:fs';
import { dirname } from 'node:path';

/** Fills a directory aside and then renames it, so that a crash or a rival never leaves half of one. */
export async function buildAside(
  directory: string,
  fill: (draft: string) => Promise<void> | void,
): Promise<void> {
  fs.mkdirSync(dirname(directory), { recursive: true, mode: 0o700 });
  const draft = fs.mkdtempSync(`${directory}.new-`);
  try {
    await fill(draft);
    fs.renameSync(draft, directory);
  } catch (error) {
    fs.rmSync(draft, { recursive: true, force: true });
    // Another process may have finished first.
    if (!fs.existsSync(directory)) throw error;
  }
  syncDirectory(directory);
  syncDirectory(dirname(directory));
}

function syncDirectory(directory: string): void {
  if (process.platform === 'win32') return;
  const descriptor = fs.openSync(directory, 'r');
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
