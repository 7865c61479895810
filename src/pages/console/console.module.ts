import { Module } from '@nestjs/common';
import { ConsoleController } from './console.controller';
import { SignInMethods } from './sign-in.service';

@Module({ controllers: [ConsoleController], providers: [SignInMethods] })
export class ConsoleModule {}
