import { printable } from "@slowvary/problem";

/** A text as one word of a POSIX shell, which the shell neither splits, expands nor runs. */
export function shellWord(text: string): string {
  if (/^[\w@+:,./-][\w@%+=:,./-]*$/.test(text)) return text;
  if (printable(text) === text) return `'${text.replaceAll("'", "'\\''")}'`;
  // Control characters would not survive copying, so they are spelled as their bytes.
  const spell = (letter: string): string =>
    printable(letter) === letter && !"'\\!".includes(letter)
      ? letter
      : Array.from(new TextEncoder().encode(letter), octal).join("");
  return `$'${Array.from(text, spell).join("")}'`;
}

function octal(byte: number): string {
  return `\\${byte.toString(8).padStart(3, "0")}`;
}

const LINE_LENGTH = 84;

/** One command. Each group of phrases starts a line, and a phrase is never broken. */
export function shellCommand(groups: readonly (readonly string[])[]): string {
  const lines = groups.flatMap((phrases) => {
    const filled: string[] = [];
    for (const phrase of phrases) {
      const joined = `${filled.at(-1)} ${phrase}`;
      if (filled.length > 0 && joined.length <= LINE_LENGTH) filled[filled.length - 1] = joined;
      else filled.push(phrase);
    }
    return filled;
  });
  return lines.join(" \\\n  ");
}
