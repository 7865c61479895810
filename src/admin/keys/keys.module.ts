import { Module } from '@nestjs/common';
import { AuthModule } from '../../auth/auth.module';
import { KeysController } from './keys.controller';

@Module({ imports: [AuthModule], controllers: [KeysController] })
export class StaffKeysModule {}
