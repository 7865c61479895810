import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Controller, Get, Param, Redirect, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { Response } from 'express';
import { Access } from '../../auth/access';
import { errorCode } from '../../common/system-errors';
import { ApiError } from '../../http/api-error';
import { relativeRoot } from '../relative-root';
import { policyFor, withAssetsFrom, withSignIn } from './console-page';
import { SignInMethods } from './sign-in.service';

/** `dist/console`, where Vite builds to. */
const BUILD_FOLDER = join(__dirname, '..', '..', '..', 'console');
const ASSET_NAME = /^[\w-][\w.-]{0,200}\.(js|css|svg)$/;

const noSuchRoute = () => new ApiError('not_found', { message: 'No such route' });

@ApiExcludeController()
@Controller()
export class ConsoleController {
  constructor(private readonly signInMethods: SignInMethods) {}

  @Get()
  @Access.public()
  @Redirect('docs')
  getRoot(): void {}

  @Get('admin/assets/:file')
  @Access.public()
  async getAsset(@Param('file') file: string, @Res() response: Response): Promise<void> {
    const contents = ASSET_NAME.test(file) && (await readBuilt('assets', file));
    if (!contents) throw noSuchRoute();
    response
      .type(file)
      // An asset's name holds a hash of its contents.
      .set('Cache-Control', 'public, max-age=31536000, immutable')
      .set('X-Content-Type-Options', 'nosniff')
      .send(contents);
  }

  /** Every view has a URL of its own, and the one page serves them all. */
  @Get('admin{/*path}')
  @Access.public()
  async getPage(@Param('path') path: string[] = [], @Res() response: Response): Promise<void> {
    if (/^(api|assets)$/i.test(path.find(Boolean) ?? '')) throw noSuchRoute();
    const page = await readBuilt('index.html');
    if (!page) {
      throw new ApiError('not_enabled', { message: 'The console is not built: run npm run build' });
    }
    const signIn = await this.signInMethods.current();
    response
      .set({
        'Content-Security-Policy': policyFor(signIn),
        'Cache-Control': 'no-store',
        // The address can hold a user id, or a sign-in code.
        'Referrer-Policy': 'no-referrer',
        'X-Content-Type-Options': 'nosniff',
      })
      .send(withSignIn(withAssetsFrom(relativeRoot(response.req), page.toString()), signIn));
  }
}

async function readBuilt(...path: string[]): Promise<Buffer | undefined> {
  try {
    return await readFile(join(BUILD_FOLDER, ...path));
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}
