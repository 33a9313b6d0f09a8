// Drives the page in the Chromium that is installed on the machine.
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { service } from '../support/api.ts';

const onPath = (name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));

const executablePath =
  process.env.CHROMIUM_PATH ||
  [
    ...['chromium', 'chromium-browser', 'google-chrome'].flatMap(onPath),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    chromium.executablePath(),
  ].find((path) => existsSync(path));

if (!executablePath) {
  const remedy = 'Install Chromium, run `npx playwright-core install chromium`, or set CHROMIUM_PATH.';
  if (process.env.CI === 'true') throw new Error(`No Chromium was found. ${remedy}`);
  console.warn(`No Chromium was found, so the tests of the browser page are skipped. ${remedy}`);
}

let browser;
afterAll(() => browser?.close());

/** A test on a fresh page. It also fails on a script error, a breach of the page's policy or an outside request. */
export function pageTest(name, run, settings = {}) {
  (executablePath ? test : test.skip)(name, async () => {
    browser ??= await chromium.launch({ executablePath });
    const context = await browser.newContext({
      permissions: ['clipboard-read', 'clipboard-write'],
      ...settings,
    });
    try {
      const page = await context.newPage();
      const faults = [];
      page.on('pageerror', (error) => faults.push(error.message));
      page.on(
        'console',
        (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()),
      );
      page.on(
        'request',
        (request) => new URL(request.url()).origin !== service.url && faults.push(request.url()),
      );
      await page.goto(service.url);
      await page.locator('#fit:not([inert])').waitFor();
      await run(page);
      expect(faults).toEqual([]);
    } finally {
      await context.close();
    }
  });
}

export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
export const field = (page, label) => page.getByLabel(label, { exact: true });

export async function dropFile(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent('#drop', 'drop', { dataTransfer });
}

/** The report with this title, once it is shown. */
export async function reportTitled(page, name) {
  const report = page.frameLocator('iframe');
  await report.getByRole('heading', { level: 1, name, exact: true }).waitFor();
  return report;
}

export async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, button)]);
  return readFileSync(await download.path());
}

/** The id of the control that is marked as wrong, and the error that describes it. */
export async function shownError(page) {
  const id = await page.locator('[aria-invalid=true]').getAttribute('id');
  return { id, text: await page.locator(`[id="${id}-error"]`).innerText() };
}
