// Stands in for the GLPK backend in the default build, whose page does not offer it.
throw new Error("This build leaves out GLPK.");
export {};
