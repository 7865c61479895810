import pino from 'pino';

const EMAIL_ADDRESS = /[\p{L}\p{N}._%+-]+(?:@|%40)[\p{L}\p{N}-]+(?:\.[\p{L}\p{N}-]+)+/gu;

/** Callers put e-mail addresses in idempotency keys, and the log must not hold one. */
export function withoutEmailAddresses(text: string): string {
  return text.includes('@') || text.includes('%40')
    ? text.replace(EMAIL_ADDRESS, '[e-mail]')
    : text;
}

/** Drivers attach SQL parameters and payloads to their errors, so only these fields are kept. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { type: typeof error };
  return {
    type: error.constructor.name,
    code: (error as { code?: unknown }).code,
    message: withoutEmailAddresses(error.message),
    stack: error.stack?.split('\n').filter((line) => line.startsWith('    at ')),
    cause: error.cause === undefined ? undefined : describeError(error.cause),
  };
}

// Lines are gathered into few writes. If nothing reads them, they are dropped past `maxLength`.
const destination = pino.destination({
  sync: false,
  // As text, all that has gathered would be copied and measured again for each line.
  contentMode: 'buffer',
  minLength: 32_768,
  maxWrite: 65_536,
  maxLength: 16 * 1024 * 1024,
  periodicFlush: 100,
});

/** Gives up the flush at exit, which would retry a failing write for ever. */
export function skipLastFlush(): void {
  destination.flushSync = () => undefined;
}

// A full disk or a closed terminal must neither stop the service nor hang its exit.
destination.on('error', skipLastFlush);

/** The process's JSON log, on standard output. Pass a caught value as `error`. */
export const logger = pino(
  {
    base: undefined,
    formatters: { level: (level) => ({ level }) },
    serializers: { error: describeError },
    hooks: { streamWrite: (line) => Buffer.from(line) as never },
  },
  destination,
);
