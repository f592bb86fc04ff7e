import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const PROGRAMS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe', 'msedge.exe'];

/** `$CHROMIUM_PATH`, else the first on the PATH, else Playwright's own download. */
export async function findChromium() {
  const onPath = PROGRAMS.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)));
  const found = process.env.CHROMIUM_PATH ?? onPath.find(existsSync);
  return found ?? [(await import('playwright-core')).chromium.executablePath()].find(existsSync);
}
