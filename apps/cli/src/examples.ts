/** For each help page: what a command does, and its lines. */
const EXAMPLES = {
  slowvary: {
    "Fit a model for each hour, with every setting tuned": [
      "slowvary fit hour.csv --target cnt --by hr --graph cycle --auto \\",
      "  --out model.json --report report.html",
    ],
    "Predict new rows": ["slowvary predict model.json new.csv > predictions.csv"],
    "List a command's options": ["slowvary fit --help"],
  },
  fit: {
    "A model for each weekday, with every setting tuned": [
      "slowvary fit sales.csv --target sales --by date:weekday \\",
      "  --out model.json --report report.html",
    ],
    "With curves, calendar terms and a logarithm, where they help": [
      "slowvary fit sales.csv --target sales --by date:month --auto",
    ],
    "With your own budgets and weights": [
      "slowvary fit hour.csv --target cnt --by hr --graph cycle \\",
      "  --local 4 --global 6 --changes 16 --ridge 20 --smooth 7",
    ],
    "Each place is joined to its three nearest": [
      "slowvary fit homes.csv --target price --by town \\",
      "  --graph knn=3 --coordinates lon,lat",
    ],
    "The best five features, as one model for all rows": [
      "slowvary fit homes.csv --target price --local 5",
    ],
    "A table that DuckDB or Trino reads and sums": [
      `slowvary fit --sql "select * from '20*.csv' where cnt > 0" \\`,
      "  --target cnt --by hr --graph cycle",
    ],
    "A baseline to compare with": [
      "slowvary fit hour.csv --target cnt --by hr --method sum-of-norms-l1",
    ],
  },
  predict: {
    "Add a column of predictions": ["slowvary predict model.json new.csv --out predictions.csv"],
    "Next month, with a range that should hold 90% of the targets": [
      "slowvary predict model.json new.csv --forecast --interval 0.9",
    ],
  },
  report: {
    "A page to open in a browser, or to print": [
      'slowvary report model.json --out report.html --title "Rentals by hour"',
    ],
  },
  coefficients: {
    "A row for each vertex and feature": [
      "slowvary coefficients model.json --out coefficients.csv",
    ],
  },
  statistics: {
    "Sum two tables apart, then fit them as one": [
      "slowvary statistics 2023.csv --target cnt --by hr --out a.json",
      "slowvary statistics 2024.csv --target cnt --by hr --out b.json",
      "slowvary fit a.json b.json --graph cycle \\",
      "  --local 4 --global 6 --changes 16 --ridge 20 --smooth 7",
    ],
    "Folds are kept only if asked for, and let the fit be tuned": [
      "slowvary statistics 2023.csv --target cnt --by hr --folds 5 --out a.json",
      "slowvary statistics 2024.csv --target cnt --by hr --folds 5 --out b.json",
      "slowvary fit a.json b.json --graph cycle",
    ],
  },
};

export type CommandName = keyof typeof EXAMPLES;

export function examples(name: CommandName): string {
  const blocks = Object.entries(EXAMPLES[name]).map(([purpose, lines]) =>
    [`# ${purpose}`, ...lines].map((line) => `  ${line}`).join("\n"),
  );
  return `\nExamples:\n${blocks.join("\n\n")}`;
}
