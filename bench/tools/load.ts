import { setTimeout as sleep } from 'node:timers/promises';
import { Connection } from './connection';
import type { Workload } from './requests';

/** What came back during one load. */
class Tally {
  counted = 0;
  /** By status. */
  readonly latenciesMs: Record<number, number[]> = {};
  private readonly startMs = performance.now();
  private readonly startUsage = process.cpuUsage();

  constructor(private readonly workload: Workload) {}

  add(status: number, body: string, sinceMs: number) {
    (this.latenciesMs[status] ??= []).push(performance.now() - sinceMs);
    if (status === 200) this.counted += this.workload.count(body);
  }

  result() {
    const elapsedMs = performance.now() - this.startMs;
    const { user, system } = process.cpuUsage(this.startUsage);
    return {
      counted: this.counted,
      perSecond: (this.counted * 1000) / elapsedMs,
      latenciesMs: this.latenciesMs,
      /** The share of one core that making the load took. */
      generatorLoad: (user + system) / 1000 / elapsedMs,
    };
  }
}

/** Each connection sends its next request when the last is answered. */
export async function saturate(
  port: number,
  workload: Workload,
  seconds: number,
  connectionCount = 64,
) {
  const connections = await Connection.openMany(port, connectionCount);
  const tally = new Tally(workload);
  const endMs = performance.now() + seconds * 1000;
  const drive = (connection: Connection) =>
    new Promise<void>((resolve) => {
      const next = () => {
        const sentMs = performance.now();
        if (sentMs >= endMs) return resolve(connection.close());
        connection.send(workload.request(), (status, body) => {
          tally.add(status, body, sentMs);
          next();
        });
      };
      next();
    });
  await Promise.all(connections.map(drive));
  return tally.result();
}

/**
 * Sends at a fixed rate, whatever the server does. Latency counts from when a request fell due,
 * so time spent waiting for a free connection is not hidden.
 */
export async function pace(
  port: number,
  workload: Workload,
  seconds: number,
  perSecond: number,
  connectionCount = 64,
) {
  const connections = await Connection.openMany(port, connectionCount);
  const idle = [...connections];
  const tally = new Tally(workload);
  const total = Math.round(seconds * perSecond);
  const startMs = performance.now();
  let sent = 0;
  const sendDue = () => {
    while (sent < total && idle.length > 0) {
      const dueMs = startMs + (sent * 1000) / perSecond;
      if (dueMs > performance.now()) return;
      sent += 1;
      const connection = idle.shift();
      connection.send(workload.request(), (status, body) => {
        tally.add(status, body, dueMs);
        idle.push(connection);
        sendDue();
      });
    }
  };
  while (sent < total || idle.length < connections.length) {
    sendDue();
    await sleep(1);
  }
  for (const connection of connections) connection.close();
  return tally.result();
}

/**
 * Offers a fixed rate for a fixed time. What falls due while every connection is waiting is given
 * up, as callers behind a full proxy would be, and latency counts from the moment of sending.
 */
export async function flood(
  port: number,
  workload: Workload,
  seconds: number,
  perSecond: number,
  connectionCount: number,
  onStart: () => void,
) {
  const connections = await Connection.openMany(port, connectionCount);
  // Like a proxy's pool, the connections are all accepted and in use before the flood.
  for (const connection of connections) {
    await new Promise((resolve) => connection.send(workload.request(), resolve));
  }
  const idle = [...connections];
  const tally = new Tally(workload);
  const startMs = performance.now();
  let offered = 0;
  onStart();
  for (let nowMs = startMs; nowMs < startMs + seconds * 1000; nowMs = performance.now()) {
    const due = Math.floor(((nowMs - startMs) * perSecond) / 1000) - offered;
    offered += due;
    for (const connection of idle.splice(0, due)) {
      const sentMs = performance.now();
      connection.send(workload.request(), (status, body) => {
        tally.add(status, body, sentMs);
        idle.push(connection);
      });
    }
    await sleep(1);
  }
  while (idle.length < connections.length) await sleep(1);
  for (const connection of connections) connection.close();
  return tally.result();
}
