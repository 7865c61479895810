// Writes the console's types from openapi.json, which is all that it knows of the server.
import { mkdirSync, writeFileSync } from 'node:fs';
import typesOf, { astToString } from 'openapi-typescript';

const folder = new URL('../console/dist/', import.meta.url);
const types = await typesOf(new URL('../openapi.json', import.meta.url), {
  rootTypes: true,
  rootTypesNoSchemaPrefix: true,
  defaultNonNullable: false,
});
mkdirSync(folder, { recursive: true });
writeFileSync(new URL('api-types.d.ts', folder), astToString(types));
