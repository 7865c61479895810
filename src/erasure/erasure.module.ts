import { Module } from '@nestjs/common';
import { LedgerModule } from '../ledger/ledger.module';
import { Eraser } from './eraser.service';

@Module({ imports: [LedgerModule], providers: [Eraser], exports: [Eraser] })
export class ErasureModule {}
