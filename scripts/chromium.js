import { chromium } from "playwright-core";
import which from "which";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];

/** Left on, Chromium looks up its makers' hosts at every start. */
const OFFLINE = [
  ...["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"],
  ...["--disable-component-update", "--disable-sync"],
];

function search({ CHROMIUM, PATH }) {
  return (CHROMIUM ? [CHROMIUM] : NAMES)
    .map((name) => which.sync(name, { nothrow: true, path: PATH }))
    .find(Boolean);
}

export const hasChromium = Boolean(search(process.env));

/** The program named by the variable CHROMIUM, or else the first Chromium or Chrome on PATH. */
export function findChromium({ CHROMIUM, PATH } = process.env) {
  const found = search({ CHROMIUM, PATH });
  if (found) return found;
  throw new Error(
    CHROMIUM
      ? `CHROMIUM is "${CHROMIUM}", which is not a program. Set it to Chromium's or Chrome's path.`
      : "Chromium is not on PATH. Install it (on Debian: apt-get install chromium), " +
          "or set CHROMIUM to its path.",
  );
}

export function launchChromium() {
  return chromium.launch({ executablePath: findChromium(), args: OFFLINE });
}
