import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER, DiscoveryModule } from '@nestjs/core';
import { AdminModule } from './admin/admin.module';
import { StaffStripeModule } from './admin/stripe/staff-stripe.module';
import { AuthModule } from './auth/auth.module';
import { Settings } from './config/settings';
import { Database } from './database/database';
import { DeclaredRoutes } from './http/declared-routes.service';
import { ErrorFilter } from './http/error.filter';
import { MonitoringModule } from './monitoring/monitoring.module';
import { PagesModule } from './pages/pages.module';
import { TopupModule } from './topup/topup.module';
import { WalletEventsModule } from './wallet/events/events.module';
import { LimitsModule } from './wallet/limits/limits.module';
import { WalletModule } from './wallet/wallet.module';
import { WebhooksModule } from './webhooks/webhooks.module';

@Module({
  // Express tries routes in this order: charges first, and the catch-all of the pages last.
  imports: [
    WalletModule,
    LimitsModule,
    AuthModule,
    TopupModule,
    WalletEventsModule,
    WebhooksModule,
    StaffStripeModule,
    AdminModule,
    MonitoringModule,
    PagesModule,
    DiscoveryModule,
  ],
  providers: [DeclaredRoutes, { provide: APP_FILTER, useClass: ErrorFilter }],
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
