import { Module } from '@nestjs/common';
import { ConsoleController } from './console/console.controller';
import { SignInMethods } from './console/sign-in.service';
import { NotFoundController } from './not-found.controller';
import { ApiDescription, DocsController } from './reference/docs.controller';

@Module({
  controllers: [DocsController, ConsoleController, NotFoundController],
  providers: [ApiDescription, SignInMethods],
})
export class PagesModule {}
