import { once } from "node:events";
import { accessSync, constants, lstatSync, readlinkSync, realpathSync, rmSync } from "node:fs";
import { statSync, writeFileSync, type Stats } from "node:fs";
import { open, rename, writeFile } from "node:fs/promises";
import { basename, dirname, isAbsolute, join } from "node:path";
import { InputError, printable } from "@slowvary/problem";

type Chunks = Iterable<string> | AsyncIterable<string>;

const REASONS: Record<string, string> = {
  ENOENT: "its folder does not exist",
  ENOTDIR: "its folder does not exist",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "its name is too long",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
};

function unwritable(path: string, reason: string): InputError {
  return new InputError(printable(`Cannot write ${path}: ${reason}.`));
}

function explained(path: string, error: unknown): unknown {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  return code && syscall ? unwritable(path, REASONS[code] ?? message) : error;
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** As many links as Linux follows. */
const MOST_LINKS = 40;

/** The file that a path means, through any symbolic links, whether or not it exists yet. */
function targetOf(path: string): string {
  let target = path;
  for (let links = 0; links <= MOST_LINKS; links++) {
    // Unlike `join`, the system resolves ".." after a link to a folder.
    const folder = realpathSync.native(dirname(target));
    target = join(folder, basename(target));
    if (!lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()) return target;
    const next = readlinkSync(target);
    target = isAbsolute(next) ? next : `${folder}/${next}`;
  }
  throw unwritable(path, REASONS.ELOOP);
}

/** The flag "wx" is what makes a draft safe, so its name is not worth loading `node:crypto` for. */
function draftBeside(path: string): string {
  return join(dirname(path), `.slowvary-${Math.random().toString(36).slice(2)}.tmp`);
}

export function warn(warning: string): void {
  console.error(`warning: ${printable(warning)}`);
}

/** A `warn` that passes over what it has said already. */
export function warnOnce(): (warning: string) => void {
  const said = new Set<string>();
  return (warning) => {
    if (!said.has(warning)) warn(warning);
    said.add(warning);
  };
}

/** Refuses, before any work is done, a path that cannot be written or that is also an input. */
export function checkOutput(path: string | undefined, inputs: readonly unknown[]): void {
  if (path === undefined) return;
  const existing = statOf(path);
  if (existing?.isDirectory() || /(^|[/\\])$/.test(path)) {
    throw unwritable(path, "it is a folder; name a file");
  }
  const others = inputs.map((input) => (typeof input === "string" ? statOf(input) : undefined));
  if (
    existing?.isFile() &&
    others.some((other) => other?.ino === existing.ino && other.dev === existing.dev)
  ) {
    throw unwritable(path, "it is also an input; choose another name");
  }
  try {
    if (existing) accessSync(path, constants.W_OK);
    if (existing && !existing.isFile()) return;
    // Even a file that exists is replaced by a draft, and only making one proves that it can be.
    const draft = draftBeside(targetOf(path));
    writeFileSync(draft, "", { flag: "wx" });
    rmSync(draft);
  } catch (error) {
    throw explained(path, error);
  }
}

/** Refuses one file for both the model and the report. Each has passed `checkOutput`. */
export function checkDistinct(model: string | undefined, report: string | undefined): void {
  if (model === undefined || report === undefined || statOf(model)?.isFile() === false) return;
  if (statOf(report)?.isFile() === false || targetOf(model) !== targetOf(report)) return;
  throw unwritable(report, "--out and --report both name it; choose another name");
}

/** To a file, which changes only if every chunk arrives; or with no path to standard output. */
export async function write(path: string | undefined, chunks: Chunks): Promise<void> {
  if (path === undefined) {
    for await (const chunk of chunks) {
      if (!process.stdout.write(chunk)) await once(process.stdout, "drain");
    }
    return;
  }
  const existing = statOf(path);
  try {
    // A device or pipe must not be replaced, and a link must stay one.
    if (existing && !existing.isFile()) await writeFile(path, chunks);
    else await replace(targetOf(path), chunks, existing?.mode);
  } catch (error) {
    throw explained(path, error);
  }
}

async function replace(path: string, chunks: Chunks, mode: number | undefined): Promise<void> {
  const draft = draftBeside(path);
  const discard = (): void => rmSync(draft, { force: true });
  const quit = (): never => process.exit(130);
  const handle = await open(draft, "wx", mode);
  process.once("exit", discard).once("SIGINT", quit);
  try {
    await writeFile(handle, chunks)
      .then(() => handle.sync())
      .finally(() => handle.close());
    await rename(draft, path);
  } finally {
    process.off("exit", discard).off("SIGINT", quit);
    discard();
  }
}
