// Writes the files that are derived from the built code. A test fails when they are out of date.
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { NestFactory } = require('@nestjs/core');
const { format, resolveConfig } = require('prettier');
const { AppModule } = require('../dist/src/app.module');
const { describeApi } = require('../dist/src/pages/reference/openapi-document');
const { ERRORS } = require('../dist/src/http/error-catalogue');

const root = join(__dirname, '..');

async function openApiFile() {
  // A preview builds no provider, so it needs neither settings nor a database.
  const application = await NestFactory.create(AppModule.using({}, {}), {
    preview: true,
    logger: ['error'],
  });
  return `${JSON.stringify(describeApi(application), null, 2)}\n`;
}

/** The page as it is, with the table that ends it made anew from the catalogue. */
async function errorsPage() {
  const path = join(root, 'docs/errors.md');
  const [prose] = readFileSync(path, 'utf8').split(/^\| Status /m);
  const rows = Object.entries(ERRORS).map(
    ([code, { status, type, message }]) => `| ${status} | \`${type}\` | \`${code}\` | ${message} |`,
  );
  const table = ['| Status | `type` | `code` | Meaning |', '| - | - | - | - |', ...rows];
  return format(prose + table.join('\n'), { ...(await resolveConfig(path)), filepath: path });
}

async function main() {
  const files = { 'openapi.json': await openApiFile(), 'docs/errors.md': await errorsPage() };
  for (const [name, contents] of Object.entries(files)) {
    if (!process.argv.includes('--check')) {
      writeFileSync(join(root, name), contents);
    } else if (readFileSync(join(root, name), 'utf8') !== contents) {
      console.error(`${name} is out of date: run \`npm run openapi\``);
      process.exitCode = 1;
    }
  }
}

void main();
