import { join } from 'node:path';
import {
  ADMIN_TOKEN,
  afterFile,
  createCaller,
  SERVICE_KEY,
  startProcess,
  temporaryFolder,
} from '../../support';

const UNEXPECTED_ERROR =
  /^\{"level":"(error|fatal)"(?!.*"(Unavailable|UnknownOutcome)Error").*\n/gm;
const MAX_ERRORS_KEPT = 10;

export type Instance = Awaited<ReturnType<typeof startInstance>>;

/**
 * A server that can be ended and started again. Unlike `startWallet` it runs any build and keeps
 * only the unexpected errors of its log, so a run of any length fits in memory.
 */
export async function startInstance(name: string, build: string, env: Record<string, string>) {
  const databaseUrl = new URL(env.DATABASE_URL);
  // Tells this instance's sessions from the others' in pg_stat_activity.
  databaseUrl.searchParams.set('application_name', name);
  const options = {
    cwd: temporaryFolder(),
    env: {
      ...env,
      PORT: '0',
      DATABASE_URL: databaseUrl.href,
      WALLET_SERVICE_KEY: SERVICE_KEY,
      WALLET_ADMIN_TOKEN: ADMIN_TOKEN,
      WALLET_WRITES_PER_MINUTE: '100000000',
      WALLET_READS_PER_MINUTE: '100000000',
    },
  };

  const instance = {
    name,
    server: undefined as ReturnType<typeof startProcess>,
    http: undefined as ReturnType<typeof createCaller>,
    /** Whether callers are sent here, as a load balancer would decide. */
    isInRotation: false,
    errors: [] as string[],
    /** Requests that got a 503, and requests whose connection broke. */
    failures: { unavailable: 0, broken: 0 },
    /** Writes that it committed and never answered, as their retries found out. */
    silentCommits: 0,

    async start() {
      instance.isInRotation = false;
      const entry = join(build, 'src', 'main.js');
      instance.server = startProcess(process.execPath, [entry, 'serve'], options);
      const line = await instance.server.waitForOutput(/^.*"msg":"listening".*\n/m);
      instance.http = createCaller(JSON.parse(line).url);
      instance.isInRotation = true;
    },
    signal: (signal: NodeJS.Signals) => process.kill(instance.server.pid, signal),
  };

  const trimming = setInterval(() => {
    if (!instance.isInRotation) return;
    const { output } = instance.server;
    const errors = output.stdout.match(UNEXPECTED_ERROR) ?? [];
    instance.errors = [...instance.errors, ...errors].slice(0, MAX_ERRORS_KEPT);
    output.stdout = '';
  }, 1000);
  afterFile(() => clearInterval(trimming));

  await instance.start();
  return instance;
}
