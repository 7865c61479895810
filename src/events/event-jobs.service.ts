import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { BackgroundJob } from '../common/background-job';
import { Database } from '../database/database';
import { forgetOldEvents } from './feed/event.store';
import { Relay } from './feed/relay.service';

/** Background work for events. Any number of instances may do it at once. */
@Injectable()
export class EventJobs implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly jobs = [
    BackgroundJob.inSteps('relay events', 500, () => this.relay.step()),
    BackgroundJob.inSteps('forget events', 5000, () => this.database.transaction(forgetOldEvents)),
  ];

  constructor(
    private readonly database: Database,
    private readonly relay: Relay,
  ) {}

  onApplicationBootstrap(): void {
    for (const job of this.jobs) job.start();
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all(this.jobs.map((job) => job.stop()));
  }
}
