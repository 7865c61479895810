import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import type { AccessRule } from '../../auth/access';
import { ErrorBody } from '../../http/openapi/error.dto';
import { errorResponses, type Operation } from './route-errors';

const INTRODUCTION = `One prepaid wallet for each user, shared by all your products. One credit is one US dollar.

To try a route, press **Authorize** and paste a key or token. With the embedded database they are in \`.wallet-data/credentials.env\`.

Amounts are exact to 0.000001. Every response has an \`X-Request-Id\`, and a replayed one has \`Idempotent-Replayed: true\`.`;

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
  for (const [path, methods] of Object.entries(document.paths)) {
    for (const operation of Object.values(methods) as Operation[]) {
      operation.security = SECURITY[operation['x-access'].kind];
      Object.assign(operation.responses, errorResponses(path, operation));
      delete operation['x-route-errors'];
    }
  }
  return document;
}
