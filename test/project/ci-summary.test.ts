import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT_ROOT, startProcess, temporaryFolder } from '../support';

const suite = (status, ...tests) => ({
  status,
  assertionResults: tests.map((test) => ({ status: test })),
});
const good = suite('passed', 'passed', 'passed');

it.each([
  ['a clean run', [good], 0, '2 0'],
  ['a failed test', [good, suite('failed', 'passed', 'failed')], 1, '3 1'],
  ['skipped tests', [good, suite('focused', 'pending', 'todo')], 0, '2 2'],
  ['a suite that crashed', [good, suite('failed')], 1, '2 1'],
  ['a failed clean-up', [suite('failed', 'passed')], 1, '1 1'],
  ['a failure outside the suites', [good], 1, '2 1'],
  ['no tests', [], 0, '0 1'],
  ['no report', undefined, 1, '0 1'],
])('CI counts %s', async (_name, testResults, exitCode, counts) => {
  const report = join(temporaryFolder(), 'report.json');
  writeFileSync(report, testResults ? JSON.stringify({ testResults }) : '');
  const script = join(PROJECT_ROOT, '.ci/count-tests.js');
  const { ended } = startProcess(process.execPath, [script, report, String(exitCode)]);
  expect(await ended).toMatchObject({ code: 0, stdout: `${counts}\n` });
});
