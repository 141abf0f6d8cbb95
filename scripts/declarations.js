// Writes the type declarations of the package in the working folder to dist/types.
import { fileURLToPath } from "node:url";
import ts from "typescript";

const config = ts.parseJsonConfigFileContent(
  {
    extends: fileURLToPath(new URL("../tsconfig.base.json", import.meta.url)),
    include: ["src"],
    compilerOptions: {
      declaration: true,
      declarationMap: true,
      emitDeclarationOnly: true,
      // `npm run typecheck` checks the whole workspace at once, which is much quicker.
      noCheck: true,
      rootDir: "src",
      outDir: "dist/types",
    },
  },
  ts.sys,
  process.cwd(),
);
const { diagnostics } = ts.createProgram(config.fileNames, config.options).emit();
const problems = [...config.errors, ...diagnostics];
if (problems.length > 0) {
  console.error(ts.formatDiagnostics(problems, ts.createCompilerHost(config.options)));
  process.exitCode = 1;
}
