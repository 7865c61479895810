import { join } from 'node:path';
import { listOperations, PROJECT_ROOT, SERVICE_KEY, startProcess, startWallet } from '../support';
import { startBrowser } from '../support/browser';

let wallet;
beforeAll(async () => (wallet = await startWallet()));

test('openapi.json and the table of errors are what the code makes', async () => {
  const script = join(PROJECT_ROOT, 'scripts', 'write-reference.js');
  const result = await startProcess(process.execPath, [script, '--check']).ended;
  expect(result).toMatchObject({ code: 0, stderr: '' });
});

test('every operation has a summary and a success, and all but the health checks their errors', () => {
  const operations = listOperations(wallet.openapi);
  const faulty = operations.filter(({ template, operation }) => {
    const statuses = Object.keys(operation.responses).map(Number);
    const hasErrors = statuses.some((status) => status >= 400) || template.startsWith('/health');
    return !operation.summary || !statuses.some((status) => status < 300) || !hasErrors;
  });
  expect(operations.length).toBeGreaterThan(20);
  expect(faulty.map(({ method, template }) => `${method} ${template}`)).toEqual([]);
});

test('no amount is described in a way that makes a generated client lose digits', () => {
  const formats = new Set();
  JSON.stringify(wallet.openapi, (_, node) => {
    if (node?.type === 'number' || node?.format === 'int64') formats.add(node.format);
    return node;
  });
  expect([...formats]).toEqual(['double']);
});

test('/docs loads nothing from elsewhere, and trying its example makes a real charge', async () => {
  const page = await (await startBrowser()).newPage();
  const problems = [];
  // The page's own policy blocks a foreign load before it is a request, and says so here.
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on('pageerror', (error) => problems.push(error.message));
  await page.route(
    (url) => url.origin !== wallet.url,
    (route) => {
      problems.push(route.request().url());
      return route.abort();
    },
  );

  await page.goto(`${wallet.url}/docs`);
  const deduct = page.locator('.opblock', { has: page.locator('[data-path="/io/wallet/deduct"]') });
  await deduct.locator('.authorization__btn').click();
  const headings = await page.locator('.information-container h3').allInnerTexts();
  expect(headings).toEqual(['Credentials', 'Idempotency', 'Errors', 'The client']);
  const dialog = page.locator('.modal-ux');
  await dialog.getByRole('textbox').fill(SERVICE_KEY);
  await dialog.getByRole('button', { name: 'Apply credentials' }).click();
  await dialog.getByText('Close').click();
  await deduct.locator('.opblock-summary-method').click();
  await deduct.getByRole('button', { name: 'Execute' }).click();
  expect(await deduct.innerText()).toContain('await wallet.deduct({');

  expect(await deduct.locator('.live-responses-table').innerText()).toContain('"balanceAfter": 41');
  expect(await wallet.balance('usr_123')).toBe(41);
  expect(problems).toEqual([]);
});
