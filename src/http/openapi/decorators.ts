import { ApiExtension } from '@nestjs/swagger';
import type { ErrorCode } from '../error-catalogue';

/** Documents the errors of a route beyond those that follow from its input and its access rule. */
export const MayFail = (...codes: ErrorCode[]) => ApiExtension('x-route-errors', codes);

export interface ClientMethod {
  readonly name: string;
  /** What the client calls the path's `{id}`. */
  readonly idName?: string;
}

/** Shows the client's call beside the route, with the route's own examples as its arguments. */
export const ClientCall = (name: string, idName?: string) =>
  ApiExtension('x-client-method', { name, idName } satisfies ClientMethod);
