import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { ThrottlerModule } from '@nestjs/throttler';
import { RateLimiter } from '../http/throttling/rate-limiter.service';
import { ThrottlingModule } from '../http/throttling/throttling.module';
import { AccessGuard } from './access.guard';
import { KeyEditor } from './keys/key-editor.service';
import { KeyUses } from './keys/key-uses.service';
import { ServiceKeys } from './keys/service-keys.service';
import { BearerTokens } from './sso/bearer-tokens.service';
import { ThrottleGuard, THROTTLER } from './throttle.guard';

@Module({
  imports: [
    ThrottlingModule,
    ThrottlerModule.forRootAsync({
      imports: [ThrottlingModule],
      inject: [RateLimiter],
      useFactory: (storage: RateLimiter) => ({ storage, throttlers: [THROTTLER] }),
    }),
  ],
  providers: [
    ServiceKeys,
    KeyEditor,
    KeyUses,
    BearerTokens,
    { provide: APP_GUARD, useClass: AccessGuard },
    { provide: APP_GUARD, useClass: ThrottleGuard },
  ],
  exports: [KeyEditor, KeyUses, ServiceKeys],
})
export class AuthModule {}
