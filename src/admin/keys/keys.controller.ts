import { Controller, Get, HttpCode, Post, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { LessThan } from 'typeorm';
import { Access } from '../../auth/access';
import type { StaffRequest } from '../../auth/caller';
import { ProductKey } from '../../auth/keys/product-key.entity';
import { Database } from '../../database/database';
import { BodyInput, PathInput, QueryInput } from '../../http/input/decorators';
import { identifier } from '../../http/input/field-types';
import { MayFail } from '../../http/openapi/decorators';
import { invalidCursor, PageInput, toPage } from '../../http/paging';
import { NoteInput } from '../note.input';
import { KeyEditor } from '../../auth/keys/key-editor.service';
import { KeyBody, KeyCreated, KeyPage, toKeyBody } from './keys.dto';
import { KeyInput } from './keys.input';

@ApiTags('Staff: keys')
@Controller('admin/api/keys')
export class KeysController {
  constructor(
    private readonly editor: KeyEditor,
    private readonly database: Database,
  ) {}

  /** Issue a key for a product */
  @Post()
  @HttpCode(200)
  @Access.staff('admin')
  createKey(
    @Req() request: StaffRequest,
    @BodyInput(KeyInput) input: KeyInput,
  ): Promise<KeyCreated> {
    return this.editor.create(request, input);
  }

  /** List product keys, newest first */
  @Get()
  @Access.staff('viewer')
  @MayFail('invalid_cursor')
  async listKeys(@QueryInput(PageInput) { limit, cursor }: PageInput): Promise<KeyPage> {
    if (cursor !== undefined && !/^key_\w+$/.test(cursor)) throw invalidCursor();
    const where = cursor === undefined ? {} : { id: LessThan(cursor) };
    const keys = await this.database.use(({ manager }) =>
      manager.find(ProductKey, { where, order: { id: 'DESC' }, take: limit + 1 }),
    );
    return toPage(keys.map(toKeyBody), limit, ({ id }) => id);
  }

  /** Stop a key until it is resumed */
  @Post(':id/suspend')
  @HttpCode(200)
  @Access.staff('admin')
  @MayFail('not_found')
  suspendKey(
    @Req() request: StaffRequest,
    @PathInput('id', identifier) id: string,
    @BodyInput(NoteInput) { reason }: NoteInput,
  ): Promise<KeyBody> {
    return this.editor.setStatus(request, id, 'suspended', reason);
  }

  /** Let a suspended key work again */
  @Post(':id/resume')
  @HttpCode(200)
  @Access.staff('admin')
  @MayFail('not_found')
  resumeKey(
    @Req() request: StaffRequest,
    @PathInput('id', identifier) id: string,
    @BodyInput(NoteInput) { reason }: NoteInput,
  ): Promise<KeyBody> {
    return this.editor.setStatus(request, id, 'active', reason);
  }

  /** Stop a key for good */
  @Post(':id/revoke')
  @HttpCode(200)
  @Access.staff('admin')
  @MayFail('not_found')
  revokeKey(
    @Req() request: StaffRequest,
    @PathInput('id', identifier) id: string,
    @BodyInput(NoteInput) { reason }: NoteInput,
  ): Promise<KeyBody> {
    return this.editor.setStatus(request, id, 'revoked', reason);
  }
}
