import { chainBlends, periodMatcher, type Blend } from "@slowvary/graphs";
import type { Concern, WarningCode } from "@slowvary/problem";
import { RULES } from "@slowvary/table";
import type { Placement } from "./intervals.js";
import type { Notices } from "./notices.js";
import type { ModelData } from "./result.js";

const NOWHERE: Placement = { blend: [], steps: 0 };

/** One of the model's own vertices. One without rows has only its neighbours' word. */
export function ownPlacement({ training }: ModelData, vertex: number): Placement {
  return { blend: [{ vertex, share: 1 }], steps: training.rows[vertex] > 0 ? 0 : 1 };
}

/** Decides whose model a new row takes, and notes each row that has no vertex of its own. */
export function placerOf(
  model: ModelData,
  asked: boolean | undefined,
  notices: Notices,
): (row: { key: string | null; blend: Blend; own: boolean }) => Placement {
  const { settings, inputs, vertices } = model;
  const forecasts = asked ?? settings.auto ?? false;
  const onChain = settings.graph === "chain" ? chainBlends(vertices) : undefined;
  const rules = inputs.spelling.rules ?? RULES.first;
  const samePeriod = rules > RULES.first ? periodMatcher(vertices, inputs.by) : undefined;
  const note = (text: string, key: string | null, concern: Concern<WarningCode>): void =>
    notices.note(text, { ...concern, column: inputs.by?.column }, key);

  return ({ key, blend, own }) => {
    if (own) return ownPlacement(model, blend[0].vertex);
    if (blend.length > 0) {
      note("New places took the model of their nearest vertices", key, { code: "new-place" });
      // A step's variance is half this place's and half a neighbour's, and the neighbours' average out.
      return { blend, steps: blend.reduce((sum, { share }) => sum + share ** 2, 1) / 2 };
    }
    if (key === null) {
      note("No prediction where the vertex is missing", key, { code: "unknown-vertex" });
      return NOWHERE;
    }
    const vertex = samePeriod?.(key);
    if (vertex !== undefined) {
      note("Periods in another spelling were matched to the model's", key, { code: "guessed" });
      return ownPlacement(model, vertex);
    }
    const forecast = onChain?.(key);
    if (forecast && forecasts) {
      const text = "Forecast from their neighbours, at vertices that the model does not have";
      note(text, key, { code: "forecast" });
      return forecast;
    }
    const advice = forecast
      ? "Add --forecast to predict them from their neighbours."
      : asked && "--forecast needs a chain of numbers or periods, and a label of the same kind.";
    note("No prediction at vertices that the model does not know", key, {
      code: "unknown-vertex",
      ...(advice && { option: "forecast", advice }),
    });
    return NOWHERE;
  };
}
