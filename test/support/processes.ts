import { spawn, type SpawnOptions } from 'node:child_process';
import { afterFile } from './cleanup';
import { eventually } from './eventually';

/** Starts a program, keeps its output, and kills it after the test file if it still runs. */
export function startProcess(program: string, args: string[], options: SpawnOptions = {}) {
  const child = spawn(program, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  child.on('error', (error) => (output.stderr += error.message));

  let hasEnded = false;
  const ended = new Promise<{ code: number | null; stdout: string; stderr: string }>((resolve) =>
    child.on('close', (code) => {
      hasEnded = true;
      resolve({ code, ...output });
    }),
  );

  function end(signal: NodeJS.Signals) {
    child.kill(signal);
    return ended;
  }

  /** The first match on standard output. Fails, with all output, if the program ends first. */
  async function waitForOutput(pattern: RegExp, timeoutMs = 55_000) {
    await eventually(() => hasEnded || pattern.test(output.stdout), { timeoutMs }).catch(() =>
      end('SIGKILL'),
    );
    const match = pattern.exec(output.stdout);
    if (match) return match[0];
    throw new Error(`${program} never printed ${pattern}:\n${output.stdout}${output.stderr}`);
  }

  afterFile(() => end('SIGKILL'));
  return { pid: child.pid, output, ended, end, waitForOutput };
}
