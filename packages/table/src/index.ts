export { checkHasRows, datasetOf, inputsOf } from "./dataset.js";
export { chooseFeatures, findIncluded, type Features } from "./features.js";
export { isFile, type ByteSource } from "./files/file.js";
export type { GeoJson } from "./files/json.js";
export { OpenFiles } from "./files/open-files.js";
export { openPath } from "./files/open-path.js";
export { openFile, openTable } from "./files/open.js";
export { formatGrouping } from "./gather/grouping.js";
export { flattening, isGeographic } from "./graphs/geometry.js";
export { checkEdgeCount, layOut, type Layout } from "./graphs/layout.js";
export { planGraph, type GraphPlan } from "./graphs/plan.js";
export { inputsSchema, widthOf, type InputColumn, type Inputs } from "./inputs.js";
export { tableInMemory, type TableData } from "./memory.js";
export { freeName, indexOfName } from "./names.js";
export { NewRows, type Blend } from "./new-rows.js";
export {
  checkNames,
  COLUMN_OPTIONS,
  READ_OPTIONS,
  readReadOptions,
  readTableOptions,
  TABLE_OPTIONS,
} from "./options.js";
export type {
  ColumnOptions,
  FileInput,
  ReadOptions,
  ReadSettings,
  TableOptions,
} from "./options.js";
export { OriginRecord, STANDARD_INPUT, type Origin } from "./origin.js";
export { parseSaved } from "./schema.js";
export type { SavedStatistics } from "./statistics/format.js";
export { saveStatistics } from "./statistics/save.js";
export { summarize } from "./summarize.js";
export type { Cell, Summary } from "./summary.js";
export type { Batch, Table, TableHead } from "./table.js";
export { csvLine } from "./files/csv-line.js";
export { keyOf, textOf } from "./values/labels.js";
export { looksNumeric } from "./values/numbers.js";
export { Dealer } from "./folds/buckets.js";
export { splitsOf } from "./folds/datasets.js";
export {
  readSplitOptions,
  SPLIT_OPTIONS,
  type SplitOptions,
  type SplitSettings,
} from "./folds/options.js";
