import { describe } from "vitest";
import { conformance } from "./conformance.js";

const engine = process.env.SLOWVARY_TEST_TRINO;

describe.skipIf(!engine)("Trino", { timeout: 600_000 }, () => {
  conformance({
    options: () => ({ engine }),
    numbers: (count) =>
      `(SELECT 1000 * a + b AS i FROM UNNEST(sequence(0, ${count / 1000 - 1})) AS p(a) ` +
      `CROSS JOIN UNNEST(sequence(0, 999)) AS q(b)) AS numbers`,
    after: (start, seconds) =>
      `date_add('second', ${seconds}, ${start.replace(" WITH TIME ZONE", "")})`,
  });
});
