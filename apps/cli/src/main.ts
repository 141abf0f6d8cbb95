import { InputError, printable } from "@slowvary/problem";
import { CommanderError } from "commander";
import { BackendError } from "slowvary";
import { messageOf } from "./flags.js";
import { Interrupted } from "./interrupt.js";
import { createProgram } from "./program.js";

const EXIT = { done: 0, fault: 1, badInput: 2, interrupted: 130 };

/** Runs the command, and returns its exit status. */
export async function main(words: readonly string[]): Promise<number> {
  // A reader such as `head` may leave before the output ends.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") console.error(`error: Cannot write the output: ${error.message}.`);
    process.exit(error.code === "EPIPE" ? EXIT.done : EXIT.fault);
  });
  try {
    await createProgram().parseAsync(words, { from: "user" });
    return EXIT.done;
  } catch (error) {
    return report(error);
  }
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (error instanceof InputError) {
    console.error(`error: ${messageOf(error)}`);
    return EXIT.badInput;
  }
  if (error instanceof Interrupted) {
    console.error(error.message);
    return EXIT.interrupted;
  }
  if (error instanceof BackendError) {
    const reason = printable(error.message.replace(/\s+/g, " ").replace(/[. ]+$/, ""));
    const other = error.backend === "highs" ? "ts" : "highs";
    console.error(
      `error: ${reason}. No file was written. Try --backend ${other}, or --method fast, which needs no backend.`,
    );
  } else {
    console.error(
      "error: This is a fault in slowvary. Please report it, with what follows.\n",
      error,
    );
  }
  return EXIT.fault;
}
