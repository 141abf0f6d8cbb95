import { InputError } from "@slowvary/problem";
import { parquetMetadataAsync, parquetScan, parquetSchema } from "hyparquet";
import type { ColumnMetaData, DecodedArray, FileMetaData, SchemaTree } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { parquetHeader, readPage } from "hyparquet/src/column.js";
import { convert, DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { isFlatColumn } from "hyparquet/src/schema.js";
import { nameOf } from "../../table.js";
import type { RandomAccess } from "../file.js";
import { converterFor, isLongDecimal, wholeOfDecimal } from "./values.js";

/** Unpacked bytes, at no less than 8 a value: of one page, and of all those in hand. */
const LIMITS = { page: 200e6, held: 1000e6 };
/** Bytes that are read at once. A page's header is among them, unless it quotes huge values. */
const READ_AHEAD = 65_536;

export type Values = ArrayLike<unknown>;

/** A Parquet file's columns, each as a stream of its pages. A row group can be any size. */
export class ParquetColumns {
  readonly names: readonly string[];
  readonly length: number;
  private readonly schema: SchemaTree;
  /** The bytes of each open column's dictionary and page. */
  private readonly held = new Map<number, number>();

  static async open(name: string, file: RandomAccess, asWritten: boolean): Promise<ParquetColumns> {
    return new ParquetColumns(name, file, await parquetMetadataAsync(file), asWritten);
  }

  private constructor(
    private readonly name: string,
    private readonly file: RandomAccess,
    private readonly metadata: FileMetaData,
    /** Whether 32-bit floats, times and long decimals become what their writer meant. */
    private readonly asWritten: boolean,
  ) {
    this.schema = parquetSchema(metadata);
    this.names = this.schema.children.map(({ element }) => element.name);
    this.length = metadata.row_groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
  }

  isFlat(c: number): boolean {
    return isFlatColumn([this.schema, this.schema.children[c]]);
  }

  async *pages(c: number): AsyncGenerator<Values> {
    const name = this.names[c];
    // Flat columns of one name are told apart by their order.
    const twins = this.names.slice(0, c).filter((other) => other === name).length;
    try {
      let rowStart = 0;
      for (const { columns, num_rows } of this.metadata.row_groups) {
        const rows = Number(num_rows);
        const chunks = columns.flatMap(({ meta_data }) =>
          meta_data?.path_in_schema[0] === name ? meta_data : [],
        );
        if (rows === 0) continue;
        if (this.isFlat(c)) yield* this.flatPages(c, chunks[twins], rows);
        else yield await this.nestedValues(c, chunks, rowStart, rowStart + rows);
        rowStart += rows;
      }
    } finally {
      this.held.delete(c);
    }
  }

  private async *flatPages(c: number, chunk: ColumnMetaData, rows: number): AsyncGenerator<Values> {
    const column = this.schema.children[c];
    const isRaw = this.asWritten && isLongDecimal(column.element);
    const decoder = {
      ...chunk,
      pathInSchema: chunk.path_in_schema,
      element: isRaw ? { ...column.element, converted_type: undefined } : column.element,
      schemaPath: [this.schema, column],
      parsers: DEFAULT_PARSERS,
      compressors,
      utf8: !isRaw,
    };
    const mend = isRaw ? wholeOfDecimal : this.asWritten ? converterFor(column.element) : undefined;
    let at = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
    let dictionary: DecodedArray | undefined;
    let dictionaryBytes = 0;
    for (let left = rows; left > 0;) {
      const { header, start } = await this.headerAt(at);
      const { num_values = 0 } =
        header.data_page_header ??
        header.data_page_header_v2 ??
        header.dictionary_page_header ??
        {};
      const bytes = Math.max(header.uncompressed_page_size, 8 * num_values);
      this.hold(c, bytes, dictionaryBytes);
      at = start + header.compressed_page_size;
      if (at < start) throw new Error("a page has a negative size");
      const reader = { view: new DataView(await this.file.slice(start, at)), offset: 0 };
      const { data = [] } = readPage(reader, header, decoder, dictionary, undefined, 0);
      if (header.type === "DICTIONARY_PAGE") {
        [dictionary, dictionaryBytes] = [convert(data, decoder), bytes];
        continue;
      }
      const values: Values = data.length > left ? data.slice(0, left) : data;
      left -= values.length;
      yield mend
        ? Array.from(values, (value) =>
            value === null || value === undefined ? null : mend(value),
          )
        : values;
    }
  }

  private async headerAt(
    at: number,
  ): Promise<{ header: ReturnType<typeof parquetHeader>; start: number }> {
    for (let length = READ_AHEAD; ; length *= 16) {
      const reader = { view: new DataView(await this.file.slice(at, at + length)), offset: 0 };
      try {
        const header = parquetHeader(reader);
        if (!header.type) throw new Error("a page has no header");
        return { header, start: at + reader.offset };
      } catch (error) {
        if (!(error instanceof RangeError) || length > 256 * READ_AHEAD) throw error;
      }
    }
  }

  /** Lists and structures are put together a row group at a time. */
  private async nestedValues(
    c: number,
    chunks: readonly ColumnMetaData[],
    rowStart: number,
    rowEnd: number,
  ): Promise<Values> {
    const sizes = chunks.map((chunk) =>
      Math.max(Number(chunk.total_uncompressed_size), 8 * Number(chunk.num_values)),
    );
    this.hold(c, Math.max(...sizes), sizes.reduce((sum, size) => sum + size) - Math.max(...sizes));
    const { file, metadata } = this;
    const scan = await parquetScan({
      file,
      metadata,
      compressors,
      columns: [this.names[c]],
      rowStart,
      rowEnd,
    });
    return scan.readColumn({ column: this.names[c], rowStart, rowEnd });
  }

  private hold(c: number, page: number, others: number): void {
    this.held.set(c, page + others);
    let held = 0;
    for (const bytes of this.held.values()) held += bytes;
    if (page <= LIMITS.page && held <= LIMITS.held) return;
    const excess =
      page > LIMITS.page
        ? `has a page that unpacks to more than ${LIMITS.page / 1e6} MB`
        : `unpacks to more than ${LIMITS.held / 1e6} MB at a time`;
    throw new InputError(
      `${nameOf({ name: this.name })} ${excess}, the limit for Parquet. ` +
        "Use fewer columns, or save it with smaller row groups.",
      { code: "too-large", file: this.name },
    );
  }
}
