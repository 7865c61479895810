import { join } from 'node:path';
import { NARROW, type Tab, WIDE } from './staff-browser';

/** Checks the view in a wide and a narrow window. `SCREENSHOTS=<folder>` saves a picture of each. */
export async function inspect({ page, axeFindings }: Tab, name: string) {
  await page.locator('.loading').first().waitFor({ state: 'detached' });
  for (const [size, viewport] of Object.entries({ narrow: NARROW, wide: WIDE })) {
    await page.setViewportSize(viewport);
    const findings = await axeFindings();
    const width = await page.evaluate(() => document.documentElement.scrollWidth);
    expect({ name, findings, width }).toEqual({ name, findings: [], width: viewport.width });
    const folder = process.env.SCREENSHOTS;
    if (!folder) continue;
    const height = await page.evaluate(() => document.documentElement.scrollHeight);
    await page.setViewportSize({ width, height });
    await page.screenshot({ path: join(folder, `${name}-${size}.png`) });
  }
}
