import { Module } from '@nestjs/common';
import { BulkModule } from '../../bulk/bulk.module';
import { BulkController } from './bulk.controller';

@Module({ imports: [BulkModule], controllers: [BulkController] })
export class StaffBulkModule {}
