import { setTimeout as sleep } from 'node:timers/promises';
import { afterFile, eventually, inParallel } from '../../support';
import type { Fleet } from '../rig/fleet';
import { followEvents } from './follower';
import { createJournal } from './journal';
import { createRandom } from './random';
import { LONG_STORIES, type Stage, STORIES } from './stories';
import { createWriter } from './writer';

const HOT_WALLETS = 5;
const DAWDLE_MS = 200;

export type Workload = ReturnType<typeof startWorkload>;

/** Callers that act out random stories until they are stopped. */
export function startWorkload(fleet: Fleet, { seed, callers, wallets, largestBatch = 50 }) {
  const journal = createJournal();
  const writer = createWriter(fleet, journal);
  const follower = followEvents(fleet, writer, journal);
  const claimed = new Set<string>();
  const underWay = new Set<Promise<void>>();
  let goal = 0;
  let isStopping = false;

  async function runCaller(caller: number) {
    for (let turn = 0; !isStopping; turn += 1) {
      // Each story has its own generator, so no outcome or fault shifts the later choices.
      const name = `${seed}.${caller}.${turn}`;
      const random = createRandom(name);
      let keyCount = 0;
      const stage: Stage = {
        random,
        writer,
        claimed,
        largestBatch,
        stripe: fleet.stripe,
        pickUser: () => `usr_${random.between(1, random.chance(0.2) ? HOT_WALLETS : wallets)}`,
        newKey: () => `${name}.${keyCount++}`,
        make: (write) => writer.make(write, random.chance(0.1)),
      };
      const tell = random.pick(STORIES);
      const story = tell(stage).catch((error) => writer.surprise(error.stack));
      if (!LONG_STORIES.includes(tell)) underWay.add(story);
      await story;
      underWay.delete(story);
      // Past the goal the traffic only has to go on, and a short run should not hog the machine.
      if (writer.writeCount() >= goal) await sleep(random.between(0, DAWDLE_MS));
    }
  }

  const running = inParallel(callers, runCaller);

  async function stop() {
    isStopping = true;
    await running;
    await follower.stop();
  }
  afterFile(() => {
    isStopping = true;
    void follower.stop();
  });

  return {
    journal,
    writer,
    stop,
    readFeed: follower.catchUp,
    /** Callers go as fast as they can until this many writes are done. */
    aimAt: (writes: number) => void (goal = writes),
    /** Waits until this many writes are done. Fails only if they stop coming. */
    async reach(writes: number) {
      goal = Math.max(goal, writes);
      while (writer.writeCount() < writes) {
        const before = writer.writeCount();
        await eventually(() => writer.writeCount() > before, { timeoutMs: 60_000 });
      }
    },
    /** Waits for the stories that are under way now, except the long ones. */
    settle: () => Promise.all(underWay),
  };
}
