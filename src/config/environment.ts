import { readFileSync } from 'node:fs';
import { parse } from 'dotenv';
import { decode } from 'iconv-lite';
import { errorCode, errorMessage } from '../common/system-errors';

export type Environment = Readonly<Record<string, string | undefined>>;

/** A line that is no comment, and has one of the wallet's names before any `=`. */
const NAMES_A_SETTING = /^[^#=]*?\b((?:DATABASE_URL|REDIS_URL|WALLET_|SSO_|STRIPE_)\w*)/i;

/** The process's variables, over those of `.env` in the working directory. */
export function loadEnvironment(variables: Environment = process.env, path = '.env'): Environment {
  const stored = readEnvironmentFile(path);
  const environment = { ...stored, ...variables };
  const hasUrl = (given?: Environment) =>
    Boolean(given?.DATABASE_URL?.trim()) || Boolean(given?.DATABASE_URL_FILE?.trim());
  if (hasUrl(stored) && !hasUrl(environment)) {
    throw new Error(
      `An empty DATABASE_URL or DATABASE_URL_FILE in the environment hides the one in ${path}. ` +
        'Remove one of the two.',
    );
  }
  return environment;
}

export function readEnvironmentFile(path: string): Environment | undefined {
  try {
    const bytes = readFileSync(path);
    const variables = parse(decodeText(bytes));
    refuseLostSettings(bytes, variables);
    return variables;
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw new Error(`Cannot read ${path}: ${errorMessage(error)}`, { cause: error });
  }
}

/** UTF-8, or the UTF-16 that Windows tools write, with or without a byte order mark. */
export function decodeText(bytes: Buffer): string {
  return decode(bytes, bytes.includes(0) ? 'utf-16' : 'utf-8');
}

/**
 * The parser passes over what it cannot read, and a lost `DATABASE_URL` would mean a new, empty
 * ledger. The bytes are searched, so that a line appended in another encoding is noticed too.
 */
function refuseLostSettings(bytes: Buffer, variables: Environment): void {
  const text = bytes.toString('latin1').replaceAll('\0', '');
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const name = NAMES_A_SETTING.exec(line)?.[1]?.toUpperCase();
    if (name === undefined) continue;
    // In lower case and before other text, the word may be another program's or part of a value.
    const isMeant = line.includes(name) || name === 'DATABASE_URL';
    if (isMeant && variables[name] === undefined) {
      throw new Error(
        `line ${index + 1} does not set ${name}. Write ${name}=value, close any quote above it, ` +
          'and save the file as UTF-8',
      );
    }
    if (name.startsWith('DATABASE_URL') && parse(line)[name] && !variables[name]) {
      throw new Error(`line ${index + 1} sets ${name}, and a later line empties it`);
    }
  }
}
