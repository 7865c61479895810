import { hash } from 'node:crypto';
import { type Cluster, Redis } from 'ioredis';
import { logger } from '../../common/logger';
import { errorMessage } from '../../common/system-errors';
import type { Window } from './local-counters';
import { clusterClient, serverClient } from './redis-clients';

const COUNT = `
  local hits, limit, window_ms = tonumber(ARGV[1]), tonumber(ARGV[2]), ARGV[3]
  local total = redis.call('INCRBY', KEYS[1], hits)
  if redis.call('PTTL', KEYS[1]) < 0 then redis.call('PEXPIRE', KEYS[1], window_ms) end
  local refused = total > limit
  if refused then total = redis.call('DECRBY', KEYS[1], hits) end
  return {total, redis.call('PTTL', KEYS[1]), refused and 1 or 0}`;

/** After a failure Redis is left alone for this long, so that a silent one delays few requests. */
const REST_MS = 1000;

type CountingRedis = (Redis | Cluster) & {
  count(
    key: string,
    hits: number,
    limit: number,
    windowMs: number,
  ): Promise<[number, number, number]>;
};

/** The same fixed windows in Redis, for all instances together. */
export class SharedCounters {
  private redis: CountingRedis;
  private restUntilMs = 0;
  private isFailing = false;

  constructor(url: string) {
    this.redis = this.prepare(serverClient(url));
  }

  /** Does not fail: the wallet starts without Redis, and goes on trying. */
  async connect(): Promise<void> {
    if (this.redis.status !== 'wait') return;
    await this.redis.connect().catch((error: unknown) => this.noteFailure(error));
  }

  /** `undefined` while Redis cannot be had. */
  async count(
    key: string,
    hits: number,
    limit: number,
    windowMs: number,
  ): Promise<Window | undefined> {
    if (this.redis.status !== 'ready' || performance.now() < this.restUntilMs) return undefined;
    const { redis } = this;
    try {
      // Keys can hold user ids and addresses, which Redis has no need to know.
      const name = `universal-wallet:limit:${hash('sha1', key, 'base64url')}`;
      const [total, remainingMs, refused] = await redis.count(name, hits, limit, windowMs);
      if (this.isFailing) logger.info('Redis is back; rate limits are shared again');
      this.isFailing = false;
      return { hits: total, remainingMs, isRefused: refused === 1 };
    } catch (error) {
      // Replaced meanwhile, so its failure says nothing of the client in use.
      if (redis !== this.redis) return undefined;
      if (redis instanceof Redis && errorMessage(error).startsWith('MOVED ')) {
        this.joinCluster(redis);
      } else {
        this.restUntilMs = performance.now() + REST_MS;
        this.noteFailure(error);
      }
      return undefined;
    }
  }

  close(): void {
    this.redis.disconnect();
  }

  /** Only a member of a cluster sends a key elsewhere, so no setting has to say that it is one. */
  private joinCluster(member: Redis): void {
    logger.info('Redis is a cluster; connecting to all of it');
    this.redis = this.prepare(clusterClient(member));
    member.disconnect();
    void this.connect();
  }

  private prepare(client: Redis | Cluster): CountingRedis {
    client.defineCommand('count', { lua: COUNT, numberOfKeys: 1 });
    client.on('error', (error) => this.noteFailure(error));
    return client as CountingRedis;
  }

  private noteFailure(error: unknown): void {
    if (!this.isFailing)
      logger.warn({ error }, 'Redis failed; this instance counts rate limits alone');
    this.isFailing = true;
  }
}
