// Draws docs/pictures from the practice page: npx tsx scripts/pictures.ts
// It needs Chromium, and looks best with the font Inter installed.
import { mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Page } from 'playwright-core';
import { launchChromium } from '../test/browser/chromium.js';
import { serve } from '../test/web/served.js';

const FOLDER = new URL('../docs/pictures/', import.meta.url);

/** A page of a new practice server, and the few things that a scene does in it. */
interface Stage {
  page: Page;
  press(name: string): Promise<void>;
  /** Sends a spell, and waits until the last message has this text. */
  cast(spell: string, answer: string): Promise<void>;
}

interface Scene {
  size: { width: number; height: number };
  play(stage: Stage): Promise<void>;
}

const SCENES: Record<string, Scene> = {
  undo: {
    size: { width: 1180, height: 740 },
    async play({ page, press, cast }) {
      await press('Rogue moderator');
      await page.getByRole('status').getByText('banned femi').waitFor();
      await cast('!members joined:1h no-avatar ban yes', 'Banned 14');
      await cast('!changes by:@rogue within:1h undo', 'Confirm');
    },
  },
  phone: {
    size: { width: 390, height: 850 },
    async play({ page, press, cast }) {
      await press('Channels');
      await press('staff');
      await page.getByText('A lot of new accounts').waitFor();
      await cast('!warn @kai adverts', 'Warned');
      await cast('!@kai', 'Joined');
      await cast('!roles first:4 chart per:members', 'by members');
      await page.locator('.picture img').waitFor();
    },
  },
};

function stageOf(page: Page): Stage {
  return {
    page,
    press: (name) => page.getByRole('button', { name, exact: true }).last().click(),
    async cast(spell, answer) {
      await page.getByRole('textbox').fill(spell);
      await page.getByRole('textbox').press('Enter');
      await page.getByRole('article').last().filter({ hasText: answer }).waitFor();
    },
  };
}

mkdirSync(FOLDER, { recursive: true });
const browser = await launchChromium();
try {
  for (const [name, { size, play }] of Object.entries(SCENES)) {
    const served = await serve();
    try {
      const page = await browser.newPage({
        viewport: size,
        deviceScaleFactor: 1.5,
        locale: 'en-GB',
      });
      const stage = stageOf(page);
      await page.goto(served.url);
      await stage.press('Close the tour');
      await play(stage);
      await page.mouse.move(0, 0);
      await page.screenshot({ path: fileURLToPath(new URL(`${name}.png`, FOLDER)) });
      await page.close();
    } finally {
      await served.close();
    }
  }
} finally {
  await browser.close();
}
