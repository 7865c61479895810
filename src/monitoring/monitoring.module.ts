import { Module } from '@nestjs/common';
import { MonitoringController } from './monitoring.controller';
import { Readiness } from './readiness.service';

@Module({ controllers: [MonitoringController], providers: [Readiness] })
export class MonitoringModule {}
