export { METHOD_NAMES, METHOD_SUMMARIES, type MethodName } from "./methods.js";
export { flagOf, helpOf, optionNames, optionOf, readOptions } from "./lookup.js";
export type { Checked, OptionName } from "./lookup.js";
export { GROUPS, type Call, type Option, type Syntax } from "./option.js";
export { OPTIONS, type ModelOptions, type SolveOptions } from "./table.js";
export { BACKENDS, type BackendName } from "./value-types.js";
export { FAMILY_CHOICES, SHAPES, TRANSFORMS } from "./value-types.js";
