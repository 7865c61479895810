import type { Tab } from './staff-browser';

const CONTROLS = 'a[href], button, input, select, summary';

/** Presses Tab once around the page: each visible control must get the focus, and show it. */
export async function tabThrough({ page }: Tab) {
  const controls = await page.evaluateHandle((selector) => {
    const all = [...document.querySelectorAll(selector)];
    const missed = new Set(all.filter((one) => one.checkVisibility() && !one.matches(':disabled')));
    addEventListener('keyup', () => {
      const { outlineStyle, boxShadow } = getComputedStyle(document.activeElement);
      if (outlineStyle !== 'none' || boxShadow !== 'none') missed.delete(document.activeElement);
    });
    return missed;
  }, CONTROLS);
  // A date field takes four presses.
  const presses = 20 + (await controls.evaluate((missed) => missed.size));
  for (let press = 0; press < presses; press += 1) await page.keyboard.press('Tab');
  expect(await controls.evaluate((missed) => [...missed].map((one) => one.outerHTML))).toEqual([]);
}
