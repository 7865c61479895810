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
import { StopSignals } from './stop-signals';
import { failedTo, withDatabase } from './with-settings';

/** On top of the ledger's time-out, which bounds an accepted write. */
const STOP_GRACE_MS = 25_000;

export function run(): Promise<number> {
  // On a large machine V8 lets garbage reach three times the live heap before it collects.
  setFlagsFromString('--heap-growing-percent=50');
  // A batch's objects live long enough for V8 to make all later ones as old. Then they keep the
  // rest of each request from the cheap collections, and single charges cost half as much again.
  setFlagsFromString('--no-allocation-site-pretenuring');
  const given = readConfiguration(loadEnvironment());
  const stop = new StopSignals(
    given.stopDelaySeconds * 1000,
    given.ledgerTimeoutMs + STOP_GRACE_MS,
  );

  return withDatabase(withCredentials(given), async (settings, database) => {
    const applied = await migrate(settings).catch(failedTo('migrate', settings));
    if (applied.length > 0) logger.info({ applied }, 'migrated');
    if (stop.isRequested) return 0;

    const application = await startApplication(settings).catch((error: unknown) => {
      throw explainStartFailure(error, settings);
    });
    // Whatever LOG_LEVEL is: with PORT=0, this line is how a script learns the address.
    logger.child({}, { level: 'info' }).info({ url: application.url }, 'listening');
    logger.flush();
    console.error(banner(application.url, database, given));

    await stop.whenRequested();
    application.withdraw();
    await stop.whenDue();
    await application.close();
    logger.info('stopped');
    return 0;
  });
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
