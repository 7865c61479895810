import { once } from 'node:events';
import { setFlagsFromString } from 'node:v8';
import { startApplication } from '../application';
import { logger } from '../common/logger';
import { errorCode, errorMessage } from '../common/system-errors';
import { readConfiguration } from '../config/configuration';
import { withCredentials } from '../config/credentials';
import { loadEnvironment } from '../config/environment';
import type { Settings } from '../config/settings';
import { migrate } from '../database/migrate';
import { banner } from './banner';
import { exitWith } from './exit';
import { failedTo, withDatabase } from './with-settings';

/** On top of the ledger's time-out, which bounds an accepted write. */
const STOP_GRACE_MS = 25_000;

export function run(): Promise<number> {
  // On a large machine V8 lets garbage reach three times the live heap before it collects.
  setFlagsFromString('--heap-growing-percent=50');
  const given = readConfiguration(loadEnvironment());
  const stop = stopSignal(given.ledgerTimeoutMs + STOP_GRACE_MS);

  return withDatabase(withCredentials(given), async (settings, database) => {
    const applied = await migrate(settings.databaseUrl).catch(failedTo('migrate', settings));
    if (applied.length > 0) logger.info({ applied }, 'migrated');
    if (stop.aborted) return 0;

    const application = await startApplication(settings).catch((error: unknown) => {
      throw explainStartFailure(error, settings);
    });
    // Whatever LOG_LEVEL is: with PORT=0, this line is how a script learns the address.
    logger.child({}, { level: 'info' }).info({ url: application.url }, 'listening');
    logger.flush();
    console.error(banner(application.url, database, given));

    if (!stop.aborted) await once(stop, 'abort');
    await application.close();
    logger.info('stopped');
    return 0;
  });
}

/** Aborts at the first signal to stop. Repeats change nothing: under npm, Ctrl-C comes twice. */
function stopSignal(deadlineMs: number): AbortSignal {
  const controller = new AbortController();
  const stop = (signal: NodeJS.Signals) => {
    if (controller.signal.aborted) return;
    logger.info({ signal }, 'stopping');
    controller.abort();
    setTimeout(() => {
      logger.error({ deadlineMs }, 'could not stop in time');
      exitWith(1);
    }, deadlineMs).unref();
  };
  // SIGHUP too, so that closing the terminal does not leave the embedded database running.
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, stop);
  return controller.signal;
}

function explainStartFailure(error: unknown, { host, port }: Settings): unknown {
  const { syscall } = error as NodeJS.ErrnoException;
  if (errorCode(error) === 'EADDRINUSE') {
    return new Error(`Port ${port} on ${host} is taken. Stop what uses it, or set PORT.`);
  }
  if (syscall === 'listen' || syscall === 'getaddrinfo') {
    return new Error(`Cannot listen on HOST ${host}, PORT ${port}: ${errorMessage(error)}`);
  }
  return error;
}
