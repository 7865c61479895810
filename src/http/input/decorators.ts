import { createParamDecorator, type ExecutionContext, type Type } from '@nestjs/common';
import {
  ApiBody,
  ApiHeader,
  ApiParam,
  ApiProperty,
  type ApiPropertyOptions,
  ApiQuery,
} from '@nestjs/swagger';
import { validateSync } from 'class-validator';
import { identifierFault } from '../../common/identifiers';
import { ApiError, invalidField } from '../api-error';
import { REFUSES_NEAR_MISSES } from '../route-policy';
import type { WalletRequest } from '../wallet-request';
import { fieldsOf, type FieldType, takesNull } from './field';
import { nearestField } from './near-miss';
import { parseInput, unknownField } from './parse-input';
import { KIB, parseJsonBody, readBody } from './read-body';

/** A handler's parameter that comes from the request, and documents itself on the route. */
function fromRequest(
  read: (request: WalletRequest, handler: object) => unknown,
  ...documentation: MethodDecorator[]
): ParameterDecorator {
  const inject = createParamDecorator((_: unknown, context: ExecutionContext) =>
    read(context.getArgByIndex<WalletRequest>(0), context.getHandler()),
  )();
  return (controller, method, index) => {
    inject(controller, method, index);
    const handler = Object.getOwnPropertyDescriptor(controller, method ?? '') ?? {};
    for (const describe of documentation) describe(controller, method ?? '', handler);
  };
}

function document(inputClass: Type<object>, field: string, schema: ApiPropertyOptions): void {
  // Without its type, Swagger would go back to the property's own for an inherited field.
  const prototype = inputClass.prototype as object;
  const known = Reflect.getMetadata('swagger/apiModelProperties', prototype, field) as object;
  ApiProperty({ ...known, ...schema })(prototype, field);
}

/** Swagger's plugin takes every property without a `?` to be required. */
function documentDefaults(inputClass: Type<object>): void {
  for (const name of Object.keys(new inputClass())) document(inputClass, name, { required: false });
}

/**
 * The JSON body as an input class. If the class has `idempotency_key`, the `Idempotency-Key`
 * header can stand in for it.
 */
export function BodyInput(inputClass: Type<object>, maxBytes = 64 * KIB): ParameterDecorator {
  const fields = fieldsOf(inputClass);
  const takesKey = fields.has('idempotency_key');
  documentDefaults(inputClass);
  for (const name of fields) {
    if (takesNull(inputClass, name)) document(inputClass, name, { nullable: true });
  }
  const required = validateSync(new inputClass(), { forbidUnknownValues: false }).length > 0;
  const keyHeader = ApiHeader({
    name: 'Idempotency-Key',
    description: 'Another way to send `idempotency_key`.',
  });
  return fromRequest(
    async (request) => {
      const body = parseJsonBody(request, await readBody(request, maxBytes));
      if (!takesKey) return parseInput(inputClass, body);
      const input: { idempotency_key?: string } = parseInput(
        inputClass,
        withHeaderKey(request, body),
      );
      request.logFields.idempotencyKey = input.idempotency_key;
      return input;
    },
    ApiBody({ type: inputClass, required }),
    ...(takesKey ? [keyHeader] : []),
  );
}

function withHeaderKey(request: WalletRequest, body: unknown): unknown {
  if (!request.headers['idempotency-key']) return body;
  const [sent = '', ...others] = request.headersDistinct['idempotency-key'] ?? [];
  // Node reads headers as Latin-1. A key sent as UTF-8 must equal the same key in a body.
  const decoded = Buffer.from(sent, 'latin1').toString();
  const key = decoded.includes('\uFFFD') ? sent : decoded;
  const fault = others.length > 0 ? 'must be sent once' : identifierFault(key);
  if (fault) throw invalidField('Idempotency-Key', fault);
  if (typeof body !== 'object' || body === null || Array.isArray(body)) return body;
  const inBody = (body as { idempotency_key?: unknown }).idempotency_key ?? '';
  if (inBody !== '' && inBody !== key) {
    throw invalidField('idempotency_key', 'differs from the Idempotency-Key header');
  }
  return { ...body, idempotency_key: key };
}

/** The query string as an input class. Unknown parameters are ignored, since proxies add their own. */
export function QueryInput(inputClass: Type<object>): ParameterDecorator {
  const fields = fieldsOf(inputClass);
  documentDefaults(inputClass);
  return fromRequest(
    (request, handler) => {
      try {
        // Express would put U+FFFD for what it cannot decode, and so name another user.
        decodeURIComponent(request.url);
      } catch {
        throw new ApiError('invalid_request', {
          message: 'The query is not percent-encoded UTF-8',
        });
      }
      const { query } = request;
      for (const name of fields) {
        if (Array.isArray(query[name])) throw invalidField(name, 'must be given once');
      }
      if (Reflect.getMetadata(REFUSES_NEAR_MISSES, handler)) refuseNearMisses(query, fields);
      return parseInput(inputClass, query, 'ignore');
    },
    ApiQuery({ type: inputClass }),
  );
}

function refuseNearMisses(query: object, fields: ReadonlySet<string>): void {
  for (const name of Object.keys(query)) {
    const meant = fields.has(name) ? undefined : nearestField(name, fields);
    if (meant) throw unknownField(name, `: did you mean ${meant}?`);
  }
}

/** One checked parameter of the path. */
export function PathInput(name: string, type: FieldType<string>): ParameterDecorator {
  return fromRequest(
    (request) => {
      const fault = type.fault(request.params[name]);
      if (fault) throw invalidField(name, fault);
      return type.convert?.(request.params[name] as never) ?? request.params[name];
    },
    ApiParam({ name, schema: type.schema as object }),
  );
}
