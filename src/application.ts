import type { AddressInfo } from 'node:net';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { AppModule } from './app.module';
import { ServiceKeys } from './auth/keys/service-keys.service';
import type { Settings } from './config/settings';
import { Database } from './database/database';
import { seedDemoData } from './demo-data';
import { ApiDescription } from './pages/reference/docs.controller';
import { describeApi } from './pages/reference/openapi-document';
import { DeclaredRoutes } from './http/declared-routes.service';
import { type Load, ServerAdapter } from './http/server.adapter';
import { LedgerService } from './ledger/ledger.service';
import { Readiness } from './monitoring/readiness.service';

export interface RunningApplication {
  readonly url: string;
  /** Goes on serving, but fails readiness and keeps no connection open, so that traffic leaves. */
  withdraw(): void;
  /** Answers the requests already accepted, then stops. */
  close(): Promise<void>;
}

/** Room for a burst of new connections; the kernel drops what does not fit, and callers wait. */
const LISTEN_BACKLOG = 4096;

/** Serves the API from a database that is already migrated. */
export async function startApplication(settings: Settings): Promise<RunningApplication> {
  const database = await Database.open(settings);
  const adapter = new ServerAdapter();
  const application = await NestFactory.create<NestExpressApplication>(
    AppModule.using(settings, database),
    adapter,
    { bodyParser: false, logger: false, abortOnError: false },
  );
  const close = async () => {
    await adapter.drain(settings.ledgerTimeoutMs + 20_000);
    await application.close();
    await database.close();
  };

  try {
    application.set('trust proxy', settings.trustProxy);
    if (settings.allowedOrigins.length > 0) {
      application.enableCors({
        origin: [...settings.allowedOrigins],
        exposedHeaders: [
          'X-Request-Id',
          'Retry-After',
          'Idempotent-Replayed',
          'Idempotent-Replayed-Items',
        ],
        maxAge: 600,
      });
    }
    const ledger = application.get(LedgerService);
    adapter.routes = application.get(DeclaredRoutes);
    adapter.load = loadOn(ledger, application.get(ServiceKeys));
    application.get(ApiDescription).describe = () => describeApi(application);
    if (settings.demoData !== 'off') await seedDemoData(ledger, settings.demoData);
    await application.init();
    const server = application.getHttpServer();
    server.keepAliveTimeout = settings.keepAliveSeconds * 1000;
    await new Promise<void>((resolve, reject) => {
      server.once('error', reject).listen(settings.port, settings.host, LISTEN_BACKLOG, resolve);
    });
    const withdraw = () => {
      application.get(Readiness).withdraw();
      adapter.isDraining = true;
    };
    const host = settings.host.includes(':') ? `[${settings.host}]` : settings.host;
    return { url: `http://${host}:${(server.address() as AddressInfo).port}`, withdraw, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** A request without a good key is left to the guards. */
function loadOn(ledger: LedgerService, serviceKeys: ServiceKeys): Load {
  return {
    isCrowded: () => ledger.isCrowded,
    async isFullFor({ headers: { 'x-wallet-service-key': key } }) {
      const caller = typeof key === 'string' && (await serviceKeys.identify(key).catch(() => null));
      return !!caller && ledger.isFullFor({ actor: caller.actor, product: caller.reach?.product });
    },
  };
}
