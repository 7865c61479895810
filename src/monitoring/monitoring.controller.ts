import { Controller, Get, Header } from '@nestjs/common';
import { ApiProduces, ApiTags } from '@nestjs/swagger';
import { collectDefaultMetrics, register } from 'prom-client';
import { Access } from '../auth/access';
import { Health } from './health.dto';
import { Readiness } from './readiness.service';

collectDefaultMetrics();

@ApiTags('Monitoring')
@Controller()
export class MonitoringController {
  constructor(private readonly readiness: Readiness) {}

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
   * @remarks The database answers and takes writes, and this instance is not stopping.
   */
  @Get('health/ready')
  @Access.unmetered()
  async checkReadiness(): Promise<Health> {
    await this.readiness.check();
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
}
