import { Injectable, RequestMethod } from '@nestjs/common';
import { METHOD_METADATA, PATH_METADATA } from '@nestjs/common/constants';
import { DiscoveryService, MetadataScanner } from '@nestjs/core';
import type { Request } from 'express';
import { FAIL_CLOSED_VALUE, IS_NEW_WORK } from './route-policy';

interface Route {
  readonly method: string;
  readonly pattern: RegExp;
  readonly failClosedValue?: object;
  readonly isNewWork?: boolean;
}

/**
 * What the handlers declare, for answers that are given before Express has chosen one: a request
 * that is shed, a path that cannot be decoded, a wrong method, bytes that are not HTTP.
 */
@Injectable()
export class DeclaredRoutes {
  /** For a request whose route cannot be known. */
  readonly everyFailClosedValue: object;
  private readonly routes: readonly Route[];
  private readonly newWork: readonly Route[];

  constructor(discovery: DiscoveryService) {
    this.routes = discovery.getControllers().flatMap(({ metatype }) => routesOf(metatype));
    this.newWork = this.routes.filter((route) => route.isNewWork);
    this.everyFailClosedValue = Object.fromEntries(
      this.routes.flatMap((route) => Object.entries(route.failClosedValue ?? {})),
    );
  }

  isNewWork({ method, path }: Request): boolean {
    return this.newWork.some((route) => route.method === method && route.pattern.test(path));
  }

  /** With a method that the path does not have, the caller still meant one of its routes. */
  failClosedValue({ method, path }: Request): object | undefined {
    const route =
      this.routes.find((each) => each.method === method && each.pattern.test(path)) ??
      this.routes.find((each) => each.failClosedValue && each.pattern.test(path));
    return route?.failClosedValue;
  }
}

function routesOf(controller: { prototype?: unknown } | null): Route[] {
  const handlers = controller?.prototype as Record<string, object>;
  const read = <Value>(key: string | symbol, target: unknown) =>
    Reflect.getMetadata(key, target as object) as Value | undefined;
  return new MetadataScanner().getAllMethodNames(handlers).flatMap((name) => {
    const handler = handlers[name];
    const method = read<RequestMethod>(METHOD_METADATA, handler);
    const path = [controller, handler].map((part) => read<string>(PATH_METADATA, part)).join('/');
    // A catch-all would hide the route that the caller meant.
    if (method === undefined || path.includes('*')) return [];
    return {
      method: RequestMethod[method],
      pattern: patternOf(path),
      failClosedValue: read<object>(FAIL_CLOSED_VALUE, handler),
      isNewWork: read<boolean>(IS_NEW_WORK, handler),
    };
  });
}

/** As Express matches: in any letter case, and with or without a last slash. */
function patternOf(path: string): RegExp {
  const segments = path
    .split('/')
    .filter(Boolean)
    .map((segment) => (segment.startsWith(':') ? '[^/]+' : segment.replace(/\W/g, '\\$&')));
  return new RegExp(`^/${segments.join('/')}/?$`, 'i');
}
