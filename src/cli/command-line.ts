import { readFileSync } from 'node:fs';
import { errorMessage } from '../common/system-errors';
import { commands } from './commands';

const EXIT_FAILURE = 1;
const EXIT_USAGE = 2;

/** Runs `universal-wallet <args>`, and answers its exit code. */
export async function runCommandLine(args: readonly string[]): Promise<number> {
  const [name = 'serve', ...flags] = args;
  if (name === 'help' || args.includes('--help') || args.includes('-h')) return print(usage());
  if (name === '--version' || name === '-v') return print(version());

  const command = Object.hasOwn(commands, name) ? commands[name] : undefined;
  if (!command) return refuse(`Unknown command ${JSON.stringify(name)}`);
  // Ignoring it would turn `migrate --dry-run` into a real migration.
  if (flags.some((flag) => !command.flags?.includes(flag))) {
    const taken = command.flags ? `only ${command.flags.join(', ')}` : 'no arguments';
    return refuse(`${name} takes ${taken}; it reads the environment`);
  }

  try {
    const { run } = await command.load();
    return await run(flags);
  } catch (error) {
    for (const line of errorMessage(error).trim().split('\n')) complain(line);
    return EXIT_FAILURE;
  }
}

function usage(): string {
  const row = (name: string, summary: string) => `  ${name.padEnd(15)}${summary}`;
  return [
    'Usage: universal-wallet [command]',
    '',
    'Commands:',
    ...Object.entries(commands).map(([name, { summary }]) => row(name, summary)),
    '',
    'Options:',
    row('-h, --help', 'Show this help'),
    row('-v, --version', 'Show the version'),
    '',
    'Settings come from the environment and ./.env; docs/settings.md lists them.',
    'Without DATABASE_URL, an embedded PostgreSQL keeps its data in ./.wallet-data.',
  ].join('\n');
}

function version(): string {
  const manifest = readFileSync(require.resolve('universal-wallet/package.json'), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

function print(text: string): number {
  console.log(text);
  return 0;
}

function refuse(problem: string): number {
  complain(`${problem}\n\n${usage()}`);
  return EXIT_USAGE;
}

function complain(problem: string): void {
  console.error(`universal-wallet: ${problem}`);
}
