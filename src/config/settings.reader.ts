import { readFileSync, statSync } from 'node:fs';
import { errorCode } from '../common/system-errors';
import { decodeText, type Environment } from './environment';
import type { Format } from './formats';

/** These can also be given as `<name>_FILE`, the path of a file, as container secrets are. */
const SECRET = /^(DATABASE|REDIS)_URL$|_(KEY|TOKEN|SECRET|PASSWORD)$/;
const MAX_SECRET_BYTES = 65_536;

/** What a shell, Compose or Kubernetes should have replaced. */
const PLACEHOLDER = /\$\{.*\}|\$\([A-Z_][A-Z\d_]*\)|^\$[A-Z_][A-Z\d_]*$/;

/**
 * Reads settings and gathers every problem, so that one failed start shows them all. A problem
 * names its setting and never quotes the value: a secret may have been put in the wrong place.
 */
export class SettingsReader {
  private readonly problems: string[] = [];

  constructor(private readonly environment: Environment) {}

  /** An empty value counts as absent, as compose files and templates produce them. */
  has(name: string): boolean {
    return Boolean(this.given(name) ?? this.pathOf(name));
  }

  /** Whether the setting is there, with nothing in it. */
  isBlank(name: string): boolean {
    return !this.has(name) && (this.environment[name] ?? this.fileVariable(name)) !== undefined;
  }

  read<Value>(name: string, format: Format<Value>): Value | undefined {
    const path = this.pathOf(name);
    const text = path ? this.readFile(name, path) : this.readVariable(name);
    if (text === undefined) return undefined;
    if (text.includes('\uFFFD')) return this.refuse(`${name} is not valid UTF-8`);
    return format.parse(text) ?? this.refuse(`${name} must be ${format.expected}`);
  }

  /** If any setting of a group is given, the required ones must all be. */
  requireTogether(required: readonly string[], optional: readonly string[]): void {
    const given = [...required, ...optional].find((name) => this.has(name));
    if (given === undefined) return;
    for (const name of required) {
      if (!this.has(name)) this.refuse(`${name} is required when ${given} is set`);
    }
  }

  refuse(problem: string): undefined {
    this.problems.push(problem);
  }

  /** Throws if anything was refused, with one problem on each line. */
  finish(): void {
    if (this.problems.length > 0) throw new Error(this.problems.join('\n'));
  }

  private given(name: string): string | undefined {
    return this.environment[name]?.trim() || undefined;
  }

  private fileVariable(name: string): string | undefined {
    return SECRET.test(name) ? this.environment[`${name}_FILE`] : undefined;
  }

  private pathOf(name: string): string | undefined {
    return this.fileVariable(name)?.trim() || undefined;
  }

  private readVariable(name: string): string | undefined {
    const text = this.given(name);
    if (text === undefined || !PLACEHOLDER.test(text)) return text;
    return this.refuse(`${name} still has a placeholder such as \${…}; the wallet expands none`);
  }

  private readFile(name: string, path: string): string | undefined {
    if (this.given(name)) return this.refuse(`${name} and ${name}_FILE cannot both be set`);
    try {
      if (statSync(path).size > MAX_SECRET_BYTES) {
        return this.refuse(`${name}_FILE names a file of more than ${MAX_SECRET_BYTES} bytes`);
      }
      return (
        decodeText(readFileSync(path)).trim() || this.refuse(`${name}_FILE names an empty file`)
      );
    } catch (error) {
      return this.refuse(`${name}_FILE names a file that cannot be read (${errorCode(error)})`);
    }
  }
}
