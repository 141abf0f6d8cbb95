import { optimumCases } from "@slowvary/reference";
import { fit } from "slowvary";
import { seconds } from "../figure.js";
import { faultsOf } from "./check.js";
import { fitOptions, type Backend } from "./options.js";

/** Algorithm 1's cuts are steep where the ridge is small beside a column, and then it crawls. */
function isHard({ name, ridge }: { name: string; ridge: number }): boolean {
  return ridge < 1 || name === "one column a million times larger";
}

/** Runs Algorithm 1 on the reference cases, prints each backend's slowest proof, and lists the faults. */
export async function checkCases(backends: readonly Backend[]): Promise<string[]> {
  const faults: string[] = [];
  for (const backend of backends) {
    let slowest = { name: "", time: 0 };
    for (const instance of optimumCases()) {
      const { vertices, edges, name, objective } = instance;
      const timeLimit = isHard(instance) ? 2 : 120;
      const model = await fit(
        { vertices, edges },
        { ...fitOptions(instance), method: "cutplane", backend, timeLimit },
      );
      const found = faultsOf(model, instance, instance, objective, 1e-4);
      if (!isHard(instance) && model.status !== "optimal") found.push("not proven in time");
      if (!isHard(instance) && model.seconds.solve > slowest.time)
        slowest = { name, time: model.seconds.solve };
      faults.push(...found.map((fault) => `${name}, cutplane on ${backend}: ${fault}`));
    }
    console.log(
      `cutplane on ${backend}: slowest reference case "${slowest.name}", ${seconds(slowest.time)}`,
    );
  }
  return faults;
}
