import { open } from "node:fs/promises";

const FEATURES = 20;
const WINDS = ["north", "east", "south", "west", "calm"];
/** Rows are drawn once and written again and again, which keeps the writing quick. */
const BLOCK_ROWS = 6_007;

/** Writes a CSV file of about `bytes`: an hour, a category, 20 numbers with gaps, and a target. */
export async function writeTable(path: string, bytes: number): Promise<void> {
  let state = 1;
  const uniform = (): number => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  const lines = Array.from({ length: BLOCK_ROWS }, (_, r) => {
    const hour = r % 24;
    const x = Array.from({ length: FEATURES }, () => 200 * uniform() - 100);
    const y = (2 + hour / 12) * x[0] - x[1] + 0.5 * x[2] + 50 * uniform();
    const cells = x.map((value, d) =>
      d % 5 === 0 && uniform() < 0.01 ? "NA" : value.toFixed(d % 5),
    );
    return `${hour},${WINDS[Math.floor(WINDS.length * uniform())]},${cells.join(",")},${y.toFixed(3)}\n`;
  });
  const block = Buffer.from(lines.join(""));
  const names = Array.from({ length: FEATURES }, (_, d) => `x${d}`);
  const file = await open(path, "w");
  try {
    await file.writeFile(`hour,wind,${names.join(",")},y\n`);
    for (let k = Math.round(bytes / block.length); k > 0; k--) await file.writeFile(block);
  } finally {
    await file.close();
  }
}
