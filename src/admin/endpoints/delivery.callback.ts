import { applyDecorators } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { DELIVERED_EVENT, WithEventSchemas } from '../../events/feed/event.dto';

const HEADERS = {
  'webhook-id': "The event's id, which is the same in every attempt.",
  'webhook-timestamp': 'When this attempt was made, in Unix seconds.',
  'webhook-signature':
    '`v1,` and the base64 HMAC-SHA256 of `id.timestamp.body`, for each secret, with spaces between.',
};

const delivery = {
  operationId: 'deliverEvent',
  summary: 'An event, signed as in Standard Webhooks',
  description: 'It comes at least once, in any order. Answer within 15 seconds.',
  security: [],
  parameters: Object.entries(HEADERS).map(([name, description]) => ({
    name,
    in: 'header' as const,
    required: true,
    description,
    schema: { type: 'string' },
  })),
  requestBody: { required: true, content: { 'application/json': { schema: DELIVERED_EVENT } } },
  responses: {
    '2XX': { description: 'Delivered.' },
    '410': { description: 'Disables the endpoint.' },
    default: {
      description: 'Tried again, up to ten times in three days. `Retry-After` is heeded.',
    },
  },
};

/** Describes what the wallet sends to the `url` in a route's body. */
export const SendsEvents = () =>
  applyDecorators(
    WithEventSchemas(),
    ApiOperation(
      { callbacks: { event: { '{$request.body#/url}': { post: delivery } } } },
      { overrideExisting: false },
    ),
  );
