import fc from "fast-check";
import { expect, test } from "vitest";
import { formatDateTime, partOf } from "../src/values/date-parts.js";
import { dateTimeOfNumber, parseDateTime } from "../src/values/dates.js";
import { judgeColumn } from "../src/values/kinds.js";
import { labelOf } from "../src/values/labels.js";
import { Missing } from "../src/values/missing.js";
import { markOf, parseNumber, parsePlain } from "../src/values/numbers.js";

test("the fast path gives what Number gives, or declines", () => {
  const written = fc
    .tuple(fc.double({ min: -1e9, max: 1e9, noNaN: true }), fc.nat(12))
    .chain(([x, digits]) => fc.constantFrom(x.toFixed(digits), x.toExponential(digits), ` ${x} `));
  const agrees = (text: string) => [Number(text), NaN].includes(parsePlain(text, markOf("point")));
  fc.assert(fc.property(written, agrees), { seed: 1, numRuns: 3000 });
  expect(parsePlain("-12.75", markOf("point"))).toBe(-12.75);
  for (const text of ["", " ", "-", ".", "0x1F", "0b1", "1.2.3", "1-2"]) {
    expect(parsePlain(text, markOf("point"))).toBeNaN();
  }
});

test.each([
  ["1,234.5", 1234.5, NaN],
  ["1.234,5", NaN, 1234.5],
  ["1\u00a0234,5", NaN, 1234.5],
  ["1'234.5", 1234.5, NaN],
  ["1,234", 1234, 1.234],
  ["0,234", NaN, 0.234],
  ["12,34,567", 1234567, NaN],
  ["(12)", -12, -12],
  ["12-", -12, -12],
  ["−3", -3, -3],
  ["-$4.50", -4.5, NaN],
  ["4,5 €", NaN, 4.5],
  ["5%", 0.05, 0.05],
  ["１２", 12, 12],
  ["2,5E-1", NaN, 0.25],
  ["10²", NaN, NaN],
  ["1½", NaN, NaN],
  ["12 kg", NaN, NaN],
  ["e5", NaN, NaN],
])("%s is %d with a decimal point and %d with a comma", (text, point, comma) => {
  expect([parseNumber(text, "point"), parseNumber(text, "comma")]).toEqual([point, comma]);
});

test.each([
  ["2024-01-31", "2024-01-31"],
  ["2024-01-31T18:30:05.250Z", "2024-01-31 18:30:05"],
  ["2024-01-31 18:30:00+05:30", "2024-01-31 18:30:00"],
  ["2024-01-31T18:30-0800", "2024-01-31 18:30:00"],
  ["2024/1/31 6:30 PM", "2024-01-31 18:30:00"],
  ["2024-01-31 24:00", "2024-02-01"],
  ["31/01/24", "2024-01-31"],
  ["1/31/2024 12:05 am", "2024-01-31 00:05:00"],
  ["01.02.2024 18:00", "2024-02-01 18:00:00"],
  ["01.02.24", "2024-02-01"],
  ["31 Jan 2024", "2024-01-31"],
  ["31 Jan 24", "2024-01-31"],
  ["31-JAN-24 18:00", "2024-01-31 18:00:00"],
  ["Wed, January 31st, 2024", "2024-01-31"],
  ["Wed Jan 31 2024 18:00:00 GMT+0100 (Central European Time)", "2024-01-31 18:00:00"],
  ["2024-03", "2024-03-01"],
  ["18.00.00", "18:00:00"],
  ["6 pm", "18:00:00"],
])("%s is %s", (text, expected) => {
  const { dmy, mdy } = parseDateTime(text)!;
  expect([dmy, mdy].filter(Boolean).map((dateTime) => formatDateTime(dateTime!))).toContain(
    expected,
  );
  expect(dmy && mdy && dmy !== mdy).toBeFalsy();
});

test.each(["12", "12.5", "2024", "2024-02-30", "25:00", "A1", "1-2", "room 12", "3 Main 2020"])(
  "%s is no date",
  (text) => expect(parseDateTime(text)).toBeUndefined(),
);

test("03/04/2020 has two readings", () => {
  const { dmy, mdy } = parseDateTime("03/04/2020")!;
  expect([dmy!, mdy!].map(formatDateTime)).toEqual(["2020-04-03", "2020-03-04"]);
});

test("10.10.00 is a time in a column of times", () => {
  expect(formatDateTime(parseDateTime("10.10.00", true)!.dmy!)).toBe("10:10:00");
});

test("weeks and weekdays follow ISO 8601", () => {
  const parts = (text: string) =>
    (["week", "weekday"] as const).map((part) => partOf(parseDateTime(text)!.dmy!, part));
  expect(["2021-01-03", "2021-01-04", "2024-12-30", "1969-12-28"].map(parts)).toEqual([
    ["53", "Sunday"],
    ["1", "Monday"],
    ["1", "Monday"],
    ["52", "Sunday"],
  ]);
});

test("dates held as numbers are told apart by their size", () => {
  const read = (value: number) => formatDateTime(dateTimeOfNumber(value)!.dateTime);
  expect([45322.75, 2024013118, 1706724000, 1706724000000].map(read)).toEqual(
    Array(4).fill("2024-01-31 18:00:00"),
  );
  expect(dateTimeOfNumber(17)).toBeUndefined();
});

test("a label has one spelling", () => {
  expect([" 1.0", 1, 1n, "TRUE", "02134", "2E3", "Zu\u0308rich"].map(labelOf)).toEqual([
    "1",
    "1",
    "1",
    "true",
    "02134",
    "2E3",
    "Zürich",
  ]);
});

test("a column's kind survives strays and gaps", () => {
  const judge = (cells: unknown[]) => judgeColumn(cells, new Missing());
  expect(judge(["1", "2,5", "NA", "oops", "-"]).kind).toBe("number");
  expect(judge([...Array(20).keys(), ...Array(80).fill("unknown")]).kind).toBe("number");
  expect(judge(["Yes", "no", "", "TRUE"]).kind).toBe("boolean");
  expect(judge(["31/01/2024", "", "01/02/2024"]).kind).toBe("date");
  expect(judge(["", null, NaN, "n/a"]).kind).toBe("empty");
  expect(judge(["a", "b", "a", "b", "a", "7"])).toEqual({
    kind: "text",
    identifier: false,
    mixed: true,
  });
  expect(judge(Array.from({ length: 50 }, (_, k) => `name ${k}`)).identifier).toBe(true);
});
