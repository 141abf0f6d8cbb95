export type { Content } from "./files/content.js";
export { csvLine } from "./files/csv-line.js";
export { delimitedRows, detectDialect } from "./files/delimited.js";
export { collect, isFile, type ByteSource, type OpenPath } from "./files/file.js";
export { isJsonLines } from "./files/json-lines.js";
export { jsonTable } from "./files/json.js";
export { OpenFiles } from "./files/open-files.js";
export { openPath } from "./files/open-path.js";
export { openFile, openTable } from "./files/open.js";
export { tableOf } from "./files/text.js";
export { isGeoJson, type GeoFeature, type GeoJson } from "./geojson.js";
export { tableInMemory, type TableData } from "./memory.js";
export {
  columnFor,
  distinctNames,
  findColumn,
  findColumns,
  freeName,
  indexOfName,
  looseName,
  separateNames,
} from "./names.js";
export { checkNames, checkText, READ_OPTIONS, readReadOptions } from "./options.js";
export type { FileInput, Names, ReadOptions, ReadSettings } from "./options.js";
export { CellError, errorAt, forEachCell, located, nameOf, sampleSize } from "./table.js";
export type { Batch, Row, Table, TableHead } from "./table.js";
export { DATE_PARTS, daysOf, formatDateTime, partOf, type DatePart } from "./values/date-parts.js";
export { ambiguousDate, DateReader } from "./values/date-reader.js";
export {
  DATE_ORDERS,
  dateOfLabel,
  MONTHS,
  WEEKDAYS,
  type DateOrder,
  type DateTime,
} from "./values/dates.js";
export { COLUMN_KINDS, holdsDates, holdsNumericDates, judgeColumn } from "./values/kinds.js";
export type { ColumnKind } from "./values/kinds.js";
export { keyOf, labelOf, LabelReader, sampledLabels, textOf } from "./values/labels.js";
export { Missing, MISSING_LEVEL } from "./values/missing.js";
export { NumberReader, type NumberSpelling } from "./values/number-reader.js";
export { DECIMALS, looksNumeric, type Decimal } from "./values/numbers.js";
export { dateOfPeriod, periodsOf, placeOfPeriod, type Periods } from "./values/periods.js";
export { parseBoolean } from "./values/numbers.js";
export { isUsualSpan } from "./values/centuries.js";
export { areSerials, looksLikeCode } from "./values/codes.js";
export { isPadded } from "./values/label-style.js";
export { unitKey } from "./values/marks.js";
export { Styles, type ColumnStyle } from "./values/styles.js";
export { RULES, type Ruled } from "./rules.js";
export { sheetNames } from "./files/xlsx.js";
