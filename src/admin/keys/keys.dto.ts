import { ApiProperty } from '@nestjs/swagger';
import { KeyBody } from '../../auth/keys/key.dto';

export class KeyCreated extends KeyBody {
  /** Shown this once: only its digest is stored. So it is empty in a replay. */
  key!: string;
}

export class ListedKey extends KeyBody {
  /** When a request last came with it, to within a few seconds. Null if none was seen. */
  @ApiProperty({ format: 'date-time' })
  last_used_at!: string | null;
}

export class KeyPage {
  items!: ListedKey[];

  nextCursor!: string | null;
}
