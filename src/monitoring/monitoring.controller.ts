import { Controller, Get, Header } from '@nestjs/common';
import { ApiProduces, ApiTags } from '@nestjs/swagger';
import { collectDefaultMetrics, register } from 'prom-client';
import { Access } from '../auth/access';
import { Database } from '../database/database';
import { UnavailableError } from '../database/failures';
import { Health } from './health.dto';

collectDefaultMetrics();

@ApiTags('Monitoring')
@Controller()
export class MonitoringController {
  private checking?: Promise<void>;

  constructor(private readonly database: Database) {}

  /**
   * Liveness
   *
   * @remarks The process answers. It asks nothing of the database, whose outage no restart mends.
   */
  @Get('health/live')
  @Access.unmetered()
  checkLiveness(): Health {
    return { status: 'ok' };
  }

  /**
   * Readiness
   *
   * @remarks The database answers, and takes writes.
   */
  @Get('health/ready')
  @Access.unmetered()
  async checkReadiness(): Promise<Health> {
    // Anyone may call this without limit, so callers share one check and one connection.
    await (this.checking ??= this.checkDatabase().finally(() => (this.checking = undefined)));
    return { status: 'ok' };
  }

  /**
   * Prometheus metrics of this instance
   *
   * @remarks Also takes `WALLET_METRICS_TOKEN` as the bearer token, which opens nothing else.
   */
  @Get('metrics')
  @Access.monitor()
  @ApiProduces('text/plain')
  @Header('Content-Type', register.contentType)
  getMetrics(): Promise<string> {
    return register.metrics();
  }

  private async checkDatabase(): Promise<void> {
    const [server] = await this.database.urgently((session) =>
      session.query<{ transaction_read_only: string }>('SHOW transaction_read_only'),
    );
    if (server?.transaction_read_only !== 'off') {
      throw new UnavailableError(new Error('The database is read-only'));
    }
  }
}
