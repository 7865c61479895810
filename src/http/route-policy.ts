import { applyDecorators, SetMetadata } from '@nestjs/common';
import { ApiExtension } from '@nestjs/swagger';

export const FAIL_CLOSED_VALUE = Symbol('fail-closed value');
export const IS_NEW_WORK = Symbol('is new work');
export const REFUSES_NEAR_MISSES = Symbol('refuses near misses');

/** What every error body of this route adds, so that a caller who ignores the status still denies. */
export const FailsClosed = (value: object): MethodDecorator =>
  applyDecorators(SetMetadata(FAIL_CLOSED_VALUE, value), ApiExtension('x-fail-closed', value));

/**
 * Refuses the route as `overloaded`, unread, while the ledger is. For new work only: what settles
 * work that has begun, such as a capture, should get any room that is left.
 */
export const ShedsUnderLoad = (): MethodDecorator => SetMetadata(IS_NEW_WORK, true);

/** Refuses a query parameter that nearly matches a real one, where a lost filter widens the answer. */
export const RefusesNearMisses = (): MethodDecorator => SetMetadata(REFUSES_NEAR_MISSES, true);
