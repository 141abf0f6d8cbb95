// The entry for slowvary's own solvers, which have checked their input already.
export { cutAt, residualAt, type Cut } from "./cut.js";
export { readSemidefinite } from "./input.js";
export { evaluate } from "./oracle.js";
export { evenShift } from "./shift.js";
export { fitSupport, SupportSystem } from "./support-system.js";
export { plainDelta, ridgeAt } from "./ridge.js";
