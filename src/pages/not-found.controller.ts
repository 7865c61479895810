import { All, Controller } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { Access } from '../auth/access';
import { ApiError } from '../http/api-error';

/** A route of its own, where Nest's would do, so that unknown paths count against the limits. */
@ApiExcludeController()
@Controller()
export class NotFoundController {
  @All('{*path}')
  @Access.public()
  refuse(): never {
    throw new ApiError('not_found', { message: 'No such route' });
  }
}
