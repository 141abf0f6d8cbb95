import { atOnce } from "@slowvary/linalg";
import { evenShift } from "@slowvary/oracle/core";
import { aimShift } from "./shift/aim.js";
import { searchVertex, type VertexResult, type VertexTask } from "./lagrangian/vertex-task.js";

/** The work on one vertex that may run on another thread. Each is a pure function of its input. */
export const tasks = {
  evenShift: ({ gram, size }: { gram: Float64Array; size: number }): Float64Array =>
    evenShift(gram, size),
  aimShift,
  searchVertex: (task: VertexTask): VertexResult | Promise<VertexResult> =>
    atOnce(searchVertex(task)),
};

export type Tasks = typeof tasks;
