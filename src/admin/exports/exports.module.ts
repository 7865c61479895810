import { Module } from '@nestjs/common';
import { LedgerModule } from '../../ledger/ledger.module';
import { ExportController } from './export.controller';

@Module({ imports: [LedgerModule], controllers: [ExportController] })
export class ExportsModule {}
