import { migrations } from '../../migrations';
import { ForwardMigration } from '../../migrations/forward-migration';

/** Runs `work` as a later release would, which has one more migration. */
export async function withMigration({ sql = 'SELECT', concurrentIndexes = {} }, work) {
  migrations.push(
    class Later1900000000000 extends ForwardMigration {
      protected readonly sql = sql;
      override readonly concurrentIndexes = concurrentIndexes;
    },
  );
  try {
    return await work();
  } finally {
    migrations.pop();
  }
}
