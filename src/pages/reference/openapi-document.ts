import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import type { AccessRule } from '../../auth/access';
import { ErrorBody } from '../../http/openapi/error.dto';
import { addExamples } from './examples';
import { INTRODUCTION } from './introduction';
import { errorResponses, type Operation } from './route-errors';

const SECURITY: Record<AccessRule['kind'], Operation['security']> = {
  public: [],
  unmetered: [],
  service: [{ serviceKey: [] }],
  reader: [{ serviceKey: [] }, { ssoToken: [] }],
  staff: [{ adminToken: [] }, { ssoToken: [] }],
};

/** Describes the API from its controllers, so that the description cannot drift from them. */
export function describeApi(application: INestApplication): OpenAPIObject {
  const outline = new DocumentBuilder()
    .setTitle('Universal Wallet')
    .setDescription(INTRODUCTION)
    .setVersion('1')
    .setLicense('MIT', 'https://opensource.org/license/mit')
    .addServer('.', 'The wallet that serves this file')
    .addServer('{baseUrl}', 'Any wallet', { baseUrl: { default: 'http://localhost:3000' } })
    .addApiKey(
      {
        type: 'apiKey',
        in: 'header',
        name: 'x-wallet-service-key',
        description: '`WALLET_SERVICE_KEY`, or a product key.',
      },
      'serviceKey',
    )
    .addSecurity('adminToken', {
      type: 'http',
      scheme: 'bearer',
      description: '`WALLET_ADMIN_TOKEN`.',
    })
    .addBearerAuth({ type: 'http', description: 'A JWT from your SSO issuer.' }, 'ssoToken')
    .build();
  const document = SwaggerModule.createDocument(application, outline, {
    extraModels: [ErrorBody],
    operationIdFactory: (_, method) => method,
  });
  const operations = Object.values(document.paths).flatMap(
    (methods) => Object.values(methods) as Operation[],
  );
  for (const operation of operations) {
    operation.security = SECURITY[operation['x-access'].kind];
    Object.assign(operation.responses, errorResponses(operation));
    addExamples(operation, document);
    delete operation['x-route-errors'];
    delete operation['x-client-method'];
  }
  document.tags = tagsOf(operations);
  widenNumbers(document);
  return document;
}

/** A product's routes come first, then those of staff and operators. */
function tagsOf(operations: Operation[]): OpenAPIObject['tags'] {
  const forProducts = operations.filter(
    ({ 'x-access': { kind } }) => kind !== 'staff' && kind !== 'unmetered',
  );
  const names = new Set([...forProducts, ...operations].flatMap(({ tags = [] }) => tags));
  return [...names].map((name) => ({ name }));
}

/**
 * An amount has a fraction, and up to 15 digits. Generators take a bare `number` for a 32-bit
 * float, and Swagger takes an input's `bigint` of millionths for an int64.
 */
function widenNumbers(node: unknown): void {
  if (typeof node !== 'object' || node === null) return;
  const schema = node as { type?: unknown; format?: unknown };
  if (schema.format === 'int64') delete schema.format;
  if (schema.type === 'number') schema.format = 'double';
  Object.values(node).forEach(widenNumbers);
}
