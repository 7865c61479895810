import { ApiProperty } from '@nestjs/swagger';
import { SCOPES } from '../caller';
import { KEY_STATUSES, type ProductKey } from './product-key.entity';

export class KeyBody {
  id!: string;

  product!: string;

  /** The key's first characters, as the log shows them. */
  prefix!: string;

  @ApiProperty({ enum: SCOPES, isArray: true })
  scopes!: string[];

  features!: string[];

  @ApiProperty({ enum: KEY_STATUSES })
  status!: string;

  @ApiProperty({ format: 'date-time' })
  created_at!: string;
}

export function toKeyBody(key: ProductKey): KeyBody {
  const { id, product, prefix, scopes, features, status, createdAt } = key;
  return { id, product, prefix, scopes, features, status, created_at: createdAt.toISOString() };
}
