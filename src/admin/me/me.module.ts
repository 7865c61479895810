import { Module } from '@nestjs/common';
import { StaffWalletsModule } from '../wallets/wallets.module';
import { MeController } from './me.controller';

@Module({ imports: [StaffWalletsModule], controllers: [MeController] })
export class MeModule {}
