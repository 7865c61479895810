import { Module } from '@nestjs/common';
import { LedgerModule } from '../ledger/ledger.module';
import { BulkJobs } from './bulk-jobs.service';
import { BulkWorker } from './bulk-worker.service';

@Module({ imports: [LedgerModule], providers: [BulkJobs, BulkWorker], exports: [BulkJobs] })
export class BulkModule {}
