export interface Outcome {
  readonly objective: number;
  readonly gap: number;
  readonly seconds: number;
}
