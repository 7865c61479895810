import { KeyBody } from '../../auth/keys/key.dto';

export class KeyCreated extends KeyBody {
  /** Shown this once: only its digest is stored. So it is empty in a replay. */
  key!: string;
}

export class KeyPage {
  items!: KeyBody[];

  nextCursor!: string | null;
}
