import { readFile } from 'node:fs/promises';
import { Controller, Get, Header, Injectable, Param, Req, Res } from '@nestjs/common';
import { ApiExcludeController, type OpenAPIObject } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { Access } from '../../auth/access';
import { ApiError } from '../../http/api-error';
import { relativeRoot } from '../relative-root';

const pageUnder = (root: string) => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Universal Wallet API</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${root}docs/swagger-ui.css">
<div id="docs"></div>
<script src="${root}docs/swagger-ui-bundle.js"></script>
<script src="${root}docs/start.js"></script>
</html>`;

const START = `SwaggerUIBundle({
  url: new URL('../openapi.json', document.currentScript.src).href,
  dom_id: '#docs', deepLinking: true, tryItOutEnabled: true, validatorUrl: null,
});`;

// People paste keys into this page, so it may load from and talk to the wallet alone.
const POLICY =
  "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'";

const PACKAGED_FILES = ['swagger-ui.css', 'swagger-ui-bundle.js'];

/** Only the whole application can describe itself, so it supplies this once it exists. */
@Injectable()
export class ApiDescription {
  describe?: () => OpenAPIObject;
}

@ApiExcludeController()
@Controller()
export class DocsController {
  private json?: string;

  constructor(private readonly description: ApiDescription) {}

  @Get('openapi.json')
  @Access.public()
  @Header('Content-Type', 'application/json')
  getDocument(): string {
    return (this.json ??= JSON.stringify(this.description.describe?.()));
  }

  @Get('docs')
  @Access.public()
  @Header('Content-Security-Policy', POLICY)
  getPage(@Req() request: Request): string {
    return pageUnder(relativeRoot(request));
  }

  @Get('docs/:file')
  @Access.public()
  async getFile(@Param('file') file: string, @Res() response: Response): Promise<void> {
    if (file !== 'start.js' && !PACKAGED_FILES.includes(file)) throw new ApiError('not_found');
    const contents =
      file === 'start.js' ? START : await readFile(require.resolve(`swagger-ui-dist/${file}`));
    response.type(file).set('Cache-Control', 'max-age=3600').send(contents);
  }
}
