export * from "../index.js";
export { openPath } from "./open-path.js";
