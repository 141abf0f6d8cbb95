import { quote } from "@slowvary/problem";
import { usesCoordinates, type Choices } from "./choices.js";
import { LABELS, type Field } from "./mistakes.js";

/** The field that stands for each of the command's flags, which the library's messages name. */
const FIELDS: Readonly<Record<string, Field>> = {
  ...{ target: "target", by: "by", graph: "graph", coordinates: "x", weights: "weights" },
  ...{ features: "features", drop: "features", categorical: "features", missing: "missing" },
  ...{ decimal: "decimal", "date-order": "dateOrder", encoding: "encoding", sheet: "sheet" },
};

const named = (field: Field): string => `“${LABELS[field]}”`;

/** Advice that would not read well with a field's name in the flag's place. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/Add --decimal point or --decimal comma/, `Choose a ${named("decimal")}`],
  [/Add --date-order dmy or --date-order mdy/, `Choose a ${named("dateOrder")}`],
  [/with --by COLUMN:bins=20 or --by COLUMN:month/, `with ${named("grouping")}`],
  [
    /so say how they are joined: --graph .*/,
    `so choose how they are joined under ${named("graph")}.`,
  ],
  [/--features or --drop/, named("features")],
  [/--graph a file of edges/, `${named("graph")} a file of edges`],
  [/--graph knn=K with --coordinates/, "the nearest places"],
  [/add --missing (".*?") if/, `add $1 to ${named("missing")} if`],
  [/--categorical (".*?") if/, "read $1 as categories if"],
  [/Leave it out with --drop ".*?",/, `Clear its box under ${named("features")},`],
];

/** A flag, or else a quotation, which is the user's own text and is passed over. */
const FLAG = /"[^"]*"|(?<![\w-])--([a-z]+(?:-[a-z]+)*)/g;

/** A message of the library, with the page's fields in place of the command's flags. */
export function inPageWords(message: string): string {
  return ADVICE.reduce((text, [advice, words]) => text.replace(advice, words), message).replace(
    FLAG,
    (text, flag = "") => (Object.hasOwn(FIELDS, flag) ? named(FIELDS[flag]) : text),
  );
}

/** The field beside which a message of the library belongs. */
export function fieldOf(message: string, choices: Choices): Field {
  const { by, graph, graphFile, coordinatesFile } = choices;
  if (by && graph === "file" && graphFile && message.includes(graphFile.name)) return "graphFile";
  const places = usesCoordinates(choices) && coordinatesFile;
  if (places && (message.includes(places.name) || message.includes("--coordinates"))) {
    return "coordinatesFile";
  }
  if (/^There is no sheet /.test(message)) return "sheet";
  const flags = [...message.matchAll(FLAG)].map(([, flag]) => flag);
  const flagged = flags.find((flag) => Object.hasOwn(FIELDS, flag));
  const field = flagged === undefined ? undefined : FIELDS[flagged];
  // These have one remedy, whichever column they are about.
  if (field && ["graph", "decimal", "dateOrder", "encoding", "sheet"].includes(field)) return field;

  const roles: Field[] = ["target", "by", "weights"];
  if (usesCoordinates(choices) && !places) roles.push("x", "y");
  const role = roles.find((name) => {
    const column = choices[name as keyof Choices];
    return column !== "" && message.includes(quote(column));
  });
  if (role === "by" && /, row [12], .* is not a date or a time/.test(message)) return "grouping";
  if (role) return role;
  if (/, column "/.test(message)) return "features";
  return field ?? (/^(the )?encoding\b/i.test(message) ? "encoding" : "files");
}
