import { Module } from '@nestjs/common';
import { ApiDescription, DocsController } from './docs.controller';

@Module({ controllers: [DocsController], providers: [ApiDescription] })
export class DocsModule {}
