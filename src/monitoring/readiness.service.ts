import { Injectable } from '@nestjs/common';
import { Database } from '../database/database';
import { ApiError } from '../http/api-error';

/** Whether a load balancer should send this instance requests. */
@Injectable()
export class Readiness {
  private isWithdrawn = false;
  private checking?: Promise<void>;

  constructor(private readonly database: Database) {}

  /** For good: the instance is about to stop. */
  withdraw(): void {
    this.isWithdrawn = true;
  }

  /** Throws the reason why not. */
  async check(): Promise<void> {
    if (this.isWithdrawn)
      throw new ApiError('overloaded', { message: 'This instance is stopping' });
    // Anyone may ask without limit, so callers share one check and one connection.
    await (this.checking ??= this.database
      .checkWritable()
      .finally(() => (this.checking = undefined)));
  }
}
