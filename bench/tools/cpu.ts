import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';

const TICKS_PER_SECOND = Number(execFileSync('getconf', ['CLK_TCK'], { encoding: 'utf8' }));

/** A process's parent and its ticks, with those of the children that it has seen end. */
function readProcess(pid: number) {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    // The fields after the program's name, which may have spaces in it.
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    const ticks = fields.slice(11, 15).reduce((sum, field) => sum + Number(field), 0);
    return [{ pid, parent: Number(fields[1]), ticks }];
  } catch (error) {
    if (error.code === 'ENOENT' || error.code === 'ESRCH') return [];
    throw error;
  }
}

/** User and system time so far of a process and its children, living or not. Linux only. */
export function cpuSeconds(pid: number) {
  const family = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap((name) => readProcess(Number(name)))
    .filter((each) => each.pid === pid || each.parent === pid);
  if (family.length === 0) throw new Error(`Process ${pid} has ended`);
  return family.reduce((sum, { ticks }) => sum + ticks, 0) / TICKS_PER_SECOND;
}

/** The process whose children are all the others of the PostgreSQL that `query` reaches. */
export async function postmasterPid(query) {
  const [{ file }] = await query(`SELECT pg_read_file('postmaster.pid') AS file`);
  return parseInt(file);
}
