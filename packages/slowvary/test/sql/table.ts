// One table in two languages: SQL that both engines run, and JavaScript that knows nothing of them.

const DAY = 86_400;
const START = Date.UTC(2019, 11, 20) / 1000;

/** From 0 to 1, in steps that doubles hold alike everywhere. */
const uniform = (k) => ({
  sql: `(((i * i % 1000003) * ${37 + 106 * k} + i * ${1009 + 394 * k}) % 10007 / 10007e0)`,
  js: (i) => ((((i * i) % 1000003) * (37 + 106 * k) + i * (1009 + 394 * k)) % 10007) / 10007,
});
const u = Array.from({ length: 9 }, (_, k) => uniform(k));

export const quoted = (text) => `'${text.replaceAll("'", "''")}'`;
const named = (name) => `"${name.replaceAll('"', '""')}"`;

function oneOf(values, of) {
  const cases = values.map(
    (value, k) => `WHEN ${k} THEN ${value === null ? "NULL" : quoted(value)}`,
  );
  return {
    sql: `CASE CAST(floor(${values.length} * ${of.sql}) AS INTEGER) ${cases.join(" ")} END`,
    js: (i) => values[Math.floor(values.length * of.js(i))],
  };
}

export const HOSTILE_NAME = `a"b'; drop table t; --\\`;
export const HOSTILE_LEVELS = [`it's`, `"; select 1; --`, `back\\slash\\`, `é,日本`, `%_$1?`, null];

const seconds = { sql: `(i * 9973 % ${900 * DAY})`, js: (i) => (i * 9973) % (900 * DAY) };
const stamp = (i) => new Date(1000 * (START + seconds.js(i)));
const two = (n) => `${n}`.padStart(2, "0");
const pad = (sql) => `lpad(CAST(${sql} AS VARCHAR), 2, '0')`;

/** `at` is a timestamp so many seconds after another, which each engine spells in its own way. */
export function columnsFor(after) {
  const at = after("TIMESTAMP '2019-12-20 00:00:00'", seconds.sql);
  const y = (x, big, gappy, kind, hour) => 20 + 3 * x * x * (1 + hour / 5) - 2 * big + gappy + kind;
  return {
    row: { sql: "i", js: (i) => i },
    zone: { sql: "i % 5", js: (i) => i % 5 },
    x: { sql: `4 * ${u[0].sql}`, js: (i) => 4 * u[0].js(i) },
    big: { sql: `1e7 + ${u[1].sql}`, js: (i) => 1e7 + u[1].js(i) },
    gappy: {
      sql: `CASE WHEN i % 7 = 0 THEN NULL WHEN i % 11 = 0 THEN CAST('NaN' AS DOUBLE) ELSE ${u[2].sql} END`,
      js: (i) => (i % 7 === 0 || i % 11 === 0 ? null : u[2].js(i)),
    },
    flag: { sql: `${u[3].sql} < 3e-1`, js: (i) => u[3].js(i) < 0.3 },
    [HOSTILE_NAME]: oneOf(HOSTILE_LEVELS, u[4]),
    colour: oneOf(["red", " red", "green", "blue", "NA"], u[5]),
    y: {
      sql:
        `CASE WHEN i % 101 <> 0 THEN 20 + 48 * ${u[0].sql} * ${u[0].sql} * (1 + i % 5 / 5e0) - 2 * ${u[1].sql} + ` +
        `${u[2].sql} + floor(6 * ${u[4].sql}) % 2 + ${u[6].sql} END`,
      js: (i) =>
        i % 101 === 0
          ? null
          : y(4 * u[0].js(i), u[1].js(i), u[2].js(i), Math.floor(6 * u[4].js(i)) % 2, i % 5) +
            u[6].js(i),
    },
    at: { sql: at, js: stamp },
    w: { sql: "CAST(i % 4 AS DECIMAL(10, 2)) * 0.25", js: (i) => (i % 4) * 0.25 },
    lon: {
      sql: `CASE WHEN i % 2 = 0 THEN 179e0 ELSE -179e0 END - i % 5 * 2e-1`,
      js: (i) => (i % 2 ? -179 : 179) - (i % 5) * 0.2,
    },
    lat: {
      sql: `10 * (i * i % 5) + i % 5 + ${u[7].sql}`,
      js: (i) => 10 * ((i * i) % 5) + (i % 5) + u[7].js(i),
    },
    code: { sql: "9007199254740993 + i % 3", js: (i) => `${9007199254740993n + BigInt(i % 3)}` },
    perZone: { sql: `1e7 * (i % 5) + ${u[1].sql}`, js: (i) => 1e7 * (i % 5) + u[1].js(i) },
    rareGap: {
      sql: `CASE WHEN i % 9000 <> 17 THEN ${u[7].sql} END`,
      js: (i) => (i % 9000 === 17 ? null : u[7].js(i)),
    },
    rareLevel: {
      sql: `CASE WHEN i % 1000 = 17 THEN 'rare ' || CAST(i AS VARCHAR) WHEN i % 2 = 0 THEN 'even' ELSE 'odd' END`,
      js: (i) => (i % 1000 === 17 ? `rare ${i}` : i % 2 ? "odd" : "even"),
    },
    asText: {
      sql: `CASE WHEN i % 13 = 0 THEN 'NA' WHEN i % 17 = 0 THEN '1,234.5' ELSE CAST(i % 97 AS VARCHAR) || '.5' END`,
      js: (i) => (i % 13 === 0 ? "NA" : i % 17 === 0 ? "1,234.5" : `${i % 97}.5`),
    },
    yesNo: oneOf(["yes", "No", "YES"], u[8]),
    written: {
      sql:
        `${pad(`day(${at})`)} || '/' || ${pad(`month(${at})`)} || '/' || CAST(year(${at}) AS VARCHAR) || ' ' || ` +
        `CAST((hour(${at}) + 11) % 12 + 1 AS VARCHAR) || ':' || ${pad(`minute(${at})`)} || CASE WHEN hour(${at}) < 12 THEN ' AM' ELSE ' PM' END`,
      js(i) {
        const date = stamp(i);
        const [day, month, hour] = [date.getUTCDate(), date.getUTCMonth() + 1, date.getUTCHours()];
        return `${two(day)}/${two(month)}/${date.getUTCFullYear()} ${((hour + 11) % 12) + 1}:${two(date.getUTCMinutes())} ${hour < 12 ? "AM" : "PM"}`;
      },
    },
    unix_timestamp: { sql: `${START} + ${seconds.sql}`, js: (i) => START + seconds.js(i) },
    day: {
      sql: `CAST(${after("TIMESTAMP '2019-12-20 00:00:00'", `i % 9 * ${DAY}`)} AS DATE)`,
      js: (i) => new Date(1000 * (START + (i % 9) * DAY)),
    },
    zoned: {
      sql: after("TIMESTAMP WITH TIME ZONE '2019-12-20 05:30:00+05:30'", seconds.sql),
      js: stamp,
    },
    shop: { sql: `'shop ' || CAST(i % 23 AS VARCHAR)`, js: (i) => `shop ${i % 23}` },
    customer: { sql: `i % 5003`, js: (i) => i % 5003 },
    bought: {
      sql: `CASE WHEN ${u[0].sql} + ${u[6].sql} > 1 THEN 'yes' ELSE 'no' END`,
      js: (i) => (u[0].js(i) + u[6].js(i) > 1 ? "yes" : "no"),
    },
  };
}

/** The query for some of the columns, and the same rows as objects. */
export function tableOf({ after, numbers }, names, count) {
  const columns = columnsFor(after);
  const list = names.map((name) => `${columns[name].sql} AS ${named(name)}`);
  return {
    sql: `SELECT ${list.join(", ")} FROM ${numbers(count)}`,
    rows: () =>
      Array.from({ length: count }, (_, i) =>
        Object.fromEntries(names.map((name) => [name, columns[name].js(i)])),
      ),
  };
}
