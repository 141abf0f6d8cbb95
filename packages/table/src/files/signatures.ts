/* eslint-disable no-control-regex -- Signatures are bytes. */

/** Formats that are often mistaken for ones we read, by their first bytes. */
const UNREAD_FORMATS: [RegExp, string][] = [
  [/^\xd0\xcf.\xe0/, "an old .xls workbook, or one with a password"],
  [/^(ARROW1|FEA1|\xff{4}..\0\0.\0\0\0)/s, "an Arrow or Feather file"],
  [/^%PDF/, "a PDF document"],
  [/^(<stata_dta>|[f-s][\x01-\x08][\x01-\x08]\0)/, "a Stata file"],
  [/^(\$FL[23]@\(#\)|.{40}ASCII SPSS PORT FILE)/s, "an SPSS file"],
  [/^(\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}LIB)/, "a SAS file"],
  [/^(RD[ABX][23]\n|[XB]\n\0\0\0[\x01-\x08]|A\n[23]\n\d{6}\n)/, "an R data file"],
  [/^SQLite format 3\0.{52}GP/s, "a GeoPackage"],
  [/^SQLite format 3\0/, "a SQLite database"],
  [/^.{8}DUCK.\0/s, "a DuckDB database"],
  [/^\0.\0\0Standard (Jet|ACE) DB/s, "an Access database"],
  [/^MATLAB \d\.\d MAT-file/, "a MATLAB file"],
  [/^\x89HDF\r\n/, "an HDF5 or NetCDF file"],
  [/^CDF[\x01-\x08]/, "a NetCDF file"],
  [/^\x93NUMPY/, "a NumPy array"],
  [/^\x80[\x01-\x08][\x95c(\]}]/, "a Python pickle"],
  [/^Obj[\x01-\x08]/, "an Avro file"],
  [/^ORC[\0\n\x11].{0,40}\0/s, "an ORC file"],
  [/^fgb[\x01-\x08]fgb/, "a FlatGeobuf file"],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*)/, "an image"],
  [/^.{257}ustar(\0| {2}\0)/s, "a tar archive"],
  [
    /^(BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!.[\x01-\x08]|\x04"M\x18)/s,
    "compressed with something other than gzip or zip",
  ],
  [/^\xff\xfe\0\0/, "in UTF-32"],
  [/^(\xef\xbb\xbf)?\s*<(!doctype|html|\?xml|kml )/i, "a web page or XML"],
];

/** What a file is, if its first bytes, one to a character, show a format that is not read. */
export function unreadFormatOf(magic: string): string | undefined {
  return UNREAD_FORMATS.find(([pattern]) => pattern.test(magic))?.[1];
}

/** dBase has no signature, but a version, a date, and a first field with a name and a type. */
export function isDbase(first: Uint8Array): boolean {
  const [version, , month, day] = first;
  const isVersion = [0x03, 0x30, 0x31, 0x32, 0x83, 0x8b, 0xf5].includes(version);
  const hasField =
    first[32] > 32 && first[42] === 0 && /[A-Z]/.test(String.fromCharCode(first[43]));
  return isVersion && month <= 12 && day <= 31 && hasField;
}
