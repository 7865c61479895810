import { Column, CreateDateColumn, Entity, PrimaryColumn } from 'typeorm';
import type { Scope } from '../caller';

export const KEY_STATUSES = ['active', 'suspended', 'revoked'] as const;
export type KeyStatus = (typeof KEY_STATUSES)[number];

@Entity('product_keys')
export class ProductKey {
  @PrimaryColumn('text')
  id!: string;

  @Column('text')
  product!: string;

  /** Enough of the key to recognise it in a list or a log. */
  @Column('text')
  prefix!: string;

  /** A key is random and long, so a plain SHA-256 cannot be searched back to it. */
  @Column('text')
  digest!: string;

  @Column('text', { array: true })
  scopes!: Scope[];

  @Column('text', { array: true })
  features!: string[];

  @Column('text')
  status!: KeyStatus;

  /** Of the idempotency key that it was made with, if any. The secret does not follow from it. */
  @Column('text', { name: 'idempotency_digest', nullable: true })
  idempotencyDigest!: string | null;

  @CreateDateColumn({ name: 'created_at', type: 'timestamptz' })
  createdAt!: Date;
}
