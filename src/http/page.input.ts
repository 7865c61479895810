import { ApiProperty } from '@nestjs/swagger';
import type { FieldType } from './input/field';
import { integer } from './input/field-types';
import { Is, MayBeBlank } from './input/fields';

const MAX_PAGE_SIZE = 100;

const pageSize: FieldType<number> = {
  ...integer(1),
  convert: (given) => Math.min(Number(given), MAX_PAGE_SIZE),
};

/** Each list knows its own cursors, and answers `invalid_cursor` to any other. */
const cursor: FieldType<string> = {
  fault: () => undefined,
  schema: { type: 'string' },
};

export class PageInput {
  @MayBeBlank()
  @Is(pageSize)
  @ApiProperty({ description: `More than ${MAX_PAGE_SIZE} counts as ${MAX_PAGE_SIZE}.` })
  limit = 20;

  /** The `nextCursor` of the page before. */
  @MayBeBlank()
  @Is(cursor)
  cursor?: string;
}
