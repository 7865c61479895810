import { Injectable } from '@nestjs/common';
import { Settings } from '../config/settings';
import { Database } from '../database/database';
import { type InstallationRow, readInstallation } from '../database/schema/installation';

/** What tells this wallet's payments from the others in its Stripe account. */
@Injectable()
export class Installation {
  private row?: InstallationRow;

  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
  ) {}

  async id(): Promise<string> {
    return this.settings.stripe?.installationId ?? (await this.read()).id;
  }

  /** In whole seconds like Stripe's times, or a session from that very second would seem older. */
  async creditFromMs(): Promise<number> {
    const timeMs = this.settings.stripe?.creditFromMs ?? (await this.read()).created_at.getTime();
    return Math.floor(timeMs / 1000) * 1000;
  }

  private async read(): Promise<InstallationRow> {
    return (this.row ??= await readInstallation(this.database));
  }
}
