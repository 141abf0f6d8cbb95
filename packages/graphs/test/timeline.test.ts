import { describe, expect, it } from "vitest";
import { arePeriods, orderLabels, timeline } from "../src/index.js";

/** Successive periods, in time order. */
const RUNS = [
  "202111|202112|202201|202202",
  "187111|187112|187201",
  "202051|202052|202053|202101",
  "20213|20214|20221|20222",
  "2021.3|2021.4|2022.1|2022.2",
  "2021.09|2021.1|2021.11|2021.12|2022.01",
  "112021|122021|12022|22022",
  "11.2019|12.2019|1.202|2.202",
  "11/2021|12/2021|01/2022",
  "11/21|12/21|01/22|02/22",
  "2021/9|2021/10|2021/11",
  "2021-3|2021-4|2022-1",
  "2021M11|2021M12|2022M01",
  "2021m9|2021m10",
  "Nov-21|Dec-21|Jan-22|Feb-22",
  "Nov-99|Dec-99|Jan-00",
  "Dec-68|Jan-69",
  "Dec-49|Jan-50",
  "21-Nov|21-Dec|22-Jan",
  "Nov '21|Dec '21|Jan '22",
  "Dec 2021|Jan 2022|February 2022",
  "2021 DEC|2022 JAN",
  "Dez 2021|Januar 2022|févr. 2022|März 2022|abril de 2022",
  "2021年12月|2022年1月",
  "2021Q3|2021Q4|2022Q1",
  "Q3 2021|Q4 2021|Q1 2022",
  "3Q21|4Q21|1Q22",
  "21Q4|22Q1",
  "Q4 FY21|Q1 FY22",
  "2021-22 Q4|2022-23 Q1",
  "4th quarter 2021|First quarter of 2022|2022 Qtr 2|2022-III|T4 2022",
  "2021-W51|2021-W52|2022-W01",
  "2020W52|2020W53|2021W1",
  "Week 52, 2021|KW 1/2022|W02-22",
  "W20-21|W21-21|W22-21",
  "H1 2021|2H21|2022-S1|2022H2",
  "Summer 2021|Fall 2021|Winter 2022|Spring 2022",
  "Summer 2021|Autumn 2021|Winter 2021|Spring 2022",
  "Autumn 2021|Winter 2021/22|Spring 2022",
  "FY99|FY00|FY 2001",
  "1999/00|2000/01|2001-2002",
  "2010-11|2011-12|2012-13",
  "98/99|99/00|00/01|01/02",
  "2019|2020|2021",
  "20211230|20211231|20220101",
  "2021-12-01|2022-01-01|2022-02-01|2022-03-01",
  "2021-12-31|2022-01-31|2022-02-28",
  "2024-02-28|2024-02-29|2024-03-01",
].map((run) => run.split("|"));

describe("periods", () => {
  it.each(RUNS.map((run) => [run]))("%j are one step apart, and ordered", (run) => {
    const shuffled = run.toSorted().reverse();
    const place = timeline(shuffled)!;
    expect(run.map((label) => place(label)! - place(run[0])!)).toEqual([...run.keys()]);
    const part = /^\d{4}-\d\d-\d\d$/.test(run[0]) ? "moment" : undefined;
    const by = { column: "when", part } as const;
    expect(orderLabels(shuffled, by)).toEqual({ labels: run, basis: "value" });
    expect(arePeriods(shuffled, by)).toBe(true);
  });

  it.each([
    [["202111", "202112"], "Mar-22", 4],
    [["202111", "202112"], "2022-01-15", 2],
    [["202111", "202112"], "2021Q4", undefined],
    [["202111", "202112"], "202113", undefined],
    [["2021Q3", "2021Q4"], "Q1 2021", -2],
    [["2021-W01", "2021-W02"], "2021-01-24", 2],
    [["2021-11-01", "2021-12-01"], "2022M02", 3],
    [["2021-03-31", "2021-06-30"], "2021Q4", 9],
    [["2021-03-30", "2021-03-31"], "2 April 2021", 3],
    [["2019", "2020"], "FY22", 3],
    [["2019", "2020"], "2019.5", 0.5],
    [["18", "20"], "-1.5", -19.5],
    [["18", "20"], "", undefined],
    [["06:00:00", "07:00:00"], "6 PM", 0.5],
  ])("among %j, %j is %s steps after the first", (labels, label, steps) => {
    const place = timeline(labels)!;
    const own = place(label);
    expect(own === undefined ? own : own - place(labels[0])!).toBe(steps);
  });

  it.each([
    "north|south",
    "2021Q4|2022M01",
    "2021Q4|total",
    "S1-21|S2-21",
    "A12|B12",
    "Dec-30|Dec-31|Jan-01|Jan-02",
    "18-19|20-24|25-29",
  ])("%s have no timeline", (labels) => {
    expect(timeline(labels.split("|"))).toBeUndefined();
  });

  it.each([
    ["age", "18|19|20"],
    ["hour", "0|1|2"],
    ["month", "1|2|12"],
    ["years", "8|9|10"],
    ["engine", "1800|1900|2000"],
    ["store", "2001|2002|2003"],
    ["area", "20001|20002|20003|20004"],
    ["start", "06:00:00|07:00:00"],
  ])("%s of %s are not periods", (column, labels) => {
    expect(arePeriods(labels.split("|"), { column })).toBe(false);
  });
});

it("whole numbers that no double tells apart are in order", () => {
  const labels = [-3n, -2n, -1n].map((k) => `${k - 2n ** 62n}`).concat(`${2n ** 62n + 1n}`);
  expect(orderLabels(labels.toReversed()).labels).toEqual(labels);
});
