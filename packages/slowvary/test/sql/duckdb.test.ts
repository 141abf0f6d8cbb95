import { conformance } from "./conformance.js";

conformance({
  options: () => ({}),
  numbers: (count) => `range(${count}) AS numbers(i)`,
  after: (start, seconds) => `(${start} + to_seconds(${seconds}))`,
});
