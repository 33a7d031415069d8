import { afterAll, expect, onTestFinished } from 'vitest';
import { serve } from '../web/served.js';
import { DESKTOP, launchChromium } from './chromium.js';

/** Returns a way to open the page of a new practice server. Any complaint of the browser fails the test. */
export async function useBrowser() {
  const browser = await launchChromium();
  afterAll(() => browser.close());

  return async (device = DESKTOP) => {
    const served = await serve();
    const context = await browser.newContext(device);
    const page = await context.newPage();
    const complaints = [];
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (line) => line.type() === 'error' && complaints.push(line.text()));
    page.on('request', (it) => it.url().startsWith(served.url) || complaints.push(it.url()));
    onTestFinished(async () => {
      await context.close();
      await served.close();
      expect(complaints).toEqual([]);
    });
    await page.goto(served.url);
    const input = page.getByRole('textbox', { name: 'Message' });
    await input.waitFor();

    return {
      ...served,
      page,
      input,
      last: page.getByRole('article').last(),
      button: (name: string) => page.getByRole('button', { name, exact: true }).last(),
      async say(text: string) {
        await input.fill(text);
        await input.press('Enter');
      },
    };
  };
}

export const textOf = (locator) => expect.poll(() => locator.innerText());
