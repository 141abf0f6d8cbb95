import { InputError, printable } from "@slowvary/problem";
import { distinctNames } from "../names.js";
import { nameOf, type Batch, type Row, type Table } from "../table.js";
import { withSample } from "./frame.js";

interface RandomAccess {
  readonly byteLength: number;
  slice(start: number, end?: number): ArrayBuffer | Promise<ArrayBuffer>;
}

const BATCH_ROWS = 2048;

/** Reads a row group at a time. */
export async function parquetTable(name: string, file: RandomAccess): Promise<Table> {
  const [{ parquetMetadataAsync, parquetRead, parquetSchema }, { compressors }] = await Promise.all(
    [import("hyparquet"), import("hyparquet-compressors")],
  );
  const refuse = (cause: Error): never => {
    const reason = printable(cause.message);
    throw new InputError(`${nameOf({ name })} is not a readable Parquet file: ${reason}.`, {
      code: "unreadable-file",
      file: name,
      cause,
    });
  };
  const metadata = await parquetMetadataAsync(file).catch(refuse);
  const columns = distinctNames(
    parquetSchema(metadata).children.map(({ element }) => element.name),
  );

  async function* batches(): AsyncGenerator<Batch> {
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      const rowEnd = rowStart + Number(group.num_rows);
      let all: Row[] = [];
      const onComplete = (rows: Row[]): void => void (all = rows);
      await parquetRead({ file, metadata, compressors, rowStart, rowEnd, onComplete }).catch(
        refuse,
      );
      for (let first = 0; first < all.length; first += BATCH_ROWS) {
        const rows = all.slice(first, first + BATCH_ROWS);
        yield { rows, lines: rows.map((_, k) => rowStart + first + k + 1) };
      }
      rowStart = rowEnd;
    }
  }
  return withSample({ name, columns, warnings: [] }, batches());
}
