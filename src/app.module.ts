import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER } from '@nestjs/core';
import { AdminModule } from './admin/admin.module';
import { StaffStripeModule } from './admin/stripe/staff-stripe.module';
import { AuthModule } from './auth/auth.module';
import { Settings } from './config/settings';
import { ConsoleModule } from './pages/console/console.module';
import { Database } from './database/database';
import { DocsModule } from './pages/reference/docs.module';
import { ErrorFilter } from './http/error.filter';
import { MonitoringModule } from './monitoring/monitoring.module';
import { NotFoundModule } from './not-found.module';
import { TopupModule } from './topup/topup.module';
import { WalletModule } from './wallet/wallet.module';
import { WebhooksModule } from './webhooks/webhooks.module';

@Module({
  // Express tries routes in this order: charges first, and the catch-all last.
  imports: [
    WalletModule,
    AuthModule,
    TopupModule,
    WebhooksModule,
    StaffStripeModule,
    AdminModule,
    MonitoringModule,
    DocsModule,
    ConsoleModule,
    NotFoundModule,
  ],
  providers: [{ provide: APP_FILTER, useClass: ErrorFilter }],
})
export class AppModule {
  /** Every module can inject these two. */
  static using(settings: Settings, database: Database): DynamicModule {
    return {
      module: AppModule,
      global: true,
      providers: [
        { provide: Settings, useValue: settings },
        { provide: Database, useValue: database },
      ],
      exports: [Settings, Database],
    };
  }
}
