import { Controller, Get, HttpCode, Post, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../auth/access';
import type { StaffRequest } from '../../auth/caller';
import { KeyEditor } from '../../auth/keys/key-editor.service';
import { KeyUses } from '../../auth/keys/key-uses.service';
import { KeyBody, toKeyBody } from '../../auth/keys/key.dto';
import { BodyInput, PathInput, QueryInput } from '../../http/input/decorators';
import { identifier } from '../../http/input/field-types';
import { MayFail } from '../../http/openapi/decorators';
import { invalidCursor, PageInput, toPage } from '../../http/paging';
import { NoteInput } from '../note.input';
import { KeyCreated, KeyPage } from './keys.dto';
import { KeyInput } from './keys.input';

@ApiTags('Staff: keys')
@Controller('admin/api/keys')
export class KeysController {
  constructor(
    private readonly editor: KeyEditor,
    private readonly uses: KeyUses,
  ) {}

  /**
   * Issue a key for a product
   *
   * @remarks With an idempotency key, a retry makes no second key. It answers with the first, but `key` is empty, since the secret is not stored: if you never received it, revoke that key and make another.
   */
  @Post()
  @HttpCode(200)
  @Access.staff('admin')
  @MayFail('idempotency_mismatch')
  async createKey(
    @Req() request: StaffRequest,
    @BodyInput(KeyInput) input: KeyInput,
  ): Promise<KeyCreated> {
    const { reason, idempotency_key: idempotencyKey } = input;
    const { key, secret } = await this.editor.create(request, input, { reason, idempotencyKey });
    if (secret === undefined) request.res?.setHeader('Idempotent-Replayed', 'true');
    return { ...toKeyBody(key), key: secret ?? '' };
  }

  /** List product keys, newest first */
  @Get()
  @Access.staff('viewer')
  @MayFail('invalid_cursor')
  async listKeys(@QueryInput(PageInput) { limit, cursor }: PageInput): Promise<KeyPage> {
    if (cursor !== undefined && !/^key_\w+$/.test(cursor)) throw invalidCursor();
    const keys = await this.editor.list(limit + 1, cursor);
    const uses = await this.uses.lastOf(keys.map(({ id }) => id));
    const listed = keys.map((key) => ({
      ...toKeyBody(key),
      last_used_at: uses.get(key.id)?.toISOString() ?? null,
    }));
    return toPage(listed, limit, ({ id }) => id);
  }

  /** Stop a key until it is resumed */
  @Post(':id/suspend')
  @HttpCode(200)
  @Access.staff('admin')
  @MayFail('not_found')
  async suspendKey(
    @Req() request: StaffRequest,
    @PathInput('id', identifier) id: string,
    @BodyInput(NoteInput) { reason }: NoteInput,
  ): Promise<KeyBody> {
    return toKeyBody(await this.editor.setStatus(request, id, 'suspended', reason));
  }

  /** Let a suspended key work again */
  @Post(':id/resume')
  @HttpCode(200)
  @Access.staff('admin')
  @MayFail('not_found')
  async resumeKey(
    @Req() request: StaffRequest,
    @PathInput('id', identifier) id: string,
    @BodyInput(NoteInput) { reason }: NoteInput,
  ): Promise<KeyBody> {
    return toKeyBody(await this.editor.setStatus(request, id, 'active', reason));
  }

  /** Stop a key for good */
  @Post(':id/revoke')
  @HttpCode(200)
  @Access.staff('admin')
  @MayFail('not_found')
  async revokeKey(
    @Req() request: StaffRequest,
    @PathInput('id', identifier) id: string,
    @BodyInput(NoteInput) { reason }: NoteInput,
  ): Promise<KeyBody> {
    return toKeyBody(await this.editor.setStatus(request, id, 'revoked', reason));
  }
}
