import { inspect } from 'node:util';
import type { OpenAPIObject } from '@nestjs/swagger';
import type { ClientMethod } from '../../http/openapi/decorators';
import type { Operation } from './route-errors';

interface Schema {
  $ref?: string;
  example?: unknown;
  properties?: Record<string, Schema>;
}

/** Many routes have these in their path. */
const PATH_EXAMPLES: Record<string, string> = { user_id: 'usr_123', feature: 'image.generate' };

/** Gives an operation a whole example of its body, and the client's call with the same values. */
export function addExamples(operation: Operation, document: OpenAPIObject): void {
  const body = operation.requestBody && 'content' in operation.requestBody && operation.requestBody;
  const json = body ? body.content['application/json'] : undefined;
  const reference: Schema | undefined = json?.schema;
  const inputName = reference?.$ref?.split('/').at(-1) ?? '';
  const input: Schema | undefined = document.components?.schemas?.[inputName];
  const bodyExample = examplesOf(Object.entries(input?.properties ?? {}));
  // Left to itself, Swagger UI makes up a value for each field that has no example.
  if (json && input) json.example ??= bodyExample;

  for (const parameter of operation.parameters ?? []) {
    if (!('in' in parameter) || parameter.in !== 'path') continue;
    parameter.schema = { example: PATH_EXAMPLES[parameter.name], ...parameter.schema };
  }

  const method = operation['x-client-method'];
  if (!method) return;
  const parameters = (operation.parameters ?? []).flatMap((each): [string, Schema][] =>
    'name' in each && each.in !== 'header' ? [[each.name, each.schema as Schema]] : [],
  );
  const source = clientCall(method, { ...examplesOf(parameters), ...bodyExample });
  Object.assign(operation, {
    description: [operation.description, `\`\`\`js\n${source}\n\`\`\``]
      .filter(Boolean)
      .join('\n\n'),
  });
}

function examplesOf(fields: [string, Schema][]): Record<string, unknown> {
  const examples = fields
    .filter(([, schema]) => schema.example !== undefined)
    .map(([name, schema]) => [name, schema.example] as const);
  // Whose wallet it is comes first, also where the class inherits its other fields.
  return Object.fromEntries([...examples.filter(([name]) => name === 'user_id'), ...examples]);
}

function clientCall({ name, idName }: ClientMethod, example: object): string {
  const fields = Object.entries(inCamelCase(example)).map(
    ([field, value]) => `${field}: ${inspect(value, { breakLength: 80 }).replaceAll('\n', '\n  ')}`,
  );
  const lines = [...(idName ? [idName] : []), ...fields].map((line) => `  ${line},\n`);
  return `await wallet.${name}(${lines.length > 0 ? `{\n${lines.join('')}}` : ''});`;
}

/** The client spells the API's fields in camel case, those of a list's items too. */
function inCamelCase(fields: object): object {
  const respell = (item: unknown) => (typeof item === 'object' && item ? inCamelCase(item) : item);
  return Object.fromEntries(
    Object.entries(fields).map(([name, value]: [string, unknown]) => [
      name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()),
      Array.isArray(value) ? value.map(respell) : value,
    ]),
  );
}
