import { addGram, usesSimd } from "@slowvary/linalg";
import { createOracle } from "@slowvary/oracle";
import { generate } from "@slowvary/synthetic";
import { Matrix } from "ml-matrix";
import { fastest, milliseconds, type Figure } from "../figure.js";
import { runPeer } from "./processes.js";

const NUMPY = `
import numpy, timeit
x = numpy.random.default_rng(0).normal(size=(5000, 200))
print(min(timeit.repeat(lambda: x.T @ x, number=1, repeat=50)))`;

function gramMatrix(): Figure {
  const { X } = generate().sample(0);
  const rows = new Float64Array(X[0].buffer);
  const matrix = new Matrix(X);
  let [ours, numpy] = [Infinity, Infinity];
  // Taking turns spreads a busy spell over both.
  for (let turn = 0; turn < 5; turn++) {
    ours = Math.min(
      ours,
      fastest(50, () => addGram(rows, 5000, 200, new Float64Array(200 * 200))),
    );
    numpy = Math.min(numpy, runPeer("python3", ["-c", NUMPY])?.[0] ?? Infinity);
  }
  const plain = fastest(2, () => matrix.transpose().mmul(matrix));
  const peer =
    numpy < Infinity
      ? `numpy ${milliseconds(numpy)} (${(ours / numpy).toFixed(1)} times)`
      : "numpy is not installed";
  return {
    work: "Gram matrix of 5000 × 200",
    measured: `${milliseconds(ours)} ${usesSimd() ? "with" : "WITHOUT"} SIMD; ${peer}; ml-matrix ${milliseconds(plain)}`,
  };
}

function oracleCall(): Figure {
  const calls = [
    [100, 100],
    [1000, 100],
    [100, 5000],
  ].map(([vertices, rows]) => {
    const data = generate({ vertices, rows, features: 50, graph: "chain" });
    const oracle = createOracle(data, { ridge: 10, smooth: 10 });
    const z = Float64Array.from(data.coefficients.flat(), (beta) => (beta === 0 ? 0 : 1));
    return () => oracle.evaluate(z);
  });
  const times = calls.map(() => Infinity);
  for (let turn = 0; turn < 10; turn++)
    calls.forEach((call, k) => (times[k] = Math.min(times[k], fastest(20, call))));
  const [base, longer, taller] = times;
  return {
    work: "One oracle call on a chain, D 50",
    measured: `T 100: ${milliseconds(base)}; T 1000: ${milliseconds(longer)}; T 100 with 50 times the rows: ${milliseconds(taller)}`,
  };
}

export function* benchmarkKernels(): Generator<Figure> {
  yield gramMatrix();
  yield oracleCall();
}
