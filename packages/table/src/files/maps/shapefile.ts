import { counted } from "@slowvary/problem";
import type { GeoFeature } from "../../geojson.js";
import type { Content, OpenOptions } from "../content.js";
import { unreadable, type Unpacked } from "../file.js";
import { textBeside } from "./code-page.js";
import { readDbase } from "./dbase.js";
import { toDegrees, type Shape } from "./degrees.js";

/** A .shp file's shapes, with the attributes in its .dbf, as GeoJSON in longitude and latitude. */
export async function openShapefile(
  file: Unpacked,
  bytes: Uint8Array,
  options: OpenOptions,
): Promise<Content> {
  const { name } = file;
  if (/\.shx$/i.test(name)) throw unreadable(name, "is a shapefile's index. Name its .shp file.");
  const dbf = file.beside?.("dbf");
  if (!dbf) {
    throw unreadable(
      name,
      "is a shapefile without its .dbf file, which holds the columns. Keep them side by side, or zip them together.",
    );
  }
  const shapes = await shapesOf(name, bytes);
  const { columns, length, rowAt, warnings } = await readDbase(dbf, dbf.stream(), options);
  if (length !== shapes.length) {
    throw unreadable(
      name,
      `has ${counted(shapes.length, "shape")}, but its .dbf file has ${counted(length, "record")}. ` +
        "One of them is incomplete, or was edited apart from the other.",
    );
  }
  const projection = await textBeside(file, "prj");
  if (projection) warnings.push(...(await toDegrees(name, shapes, projection)));
  const features = shapes.flatMap((geometry, r): (GeoFeature & { type: "Feature" })[] => {
    const row = rowAt(r);
    if (!row) return [];
    const properties = Object.fromEntries(columns.map((column, c) => [column, row[c]]));
    return [{ type: "Feature", properties, geometry }];
  });
  return { name, kind: "json", json: { type: "FeatureCollection", features }, warnings };
}

async function shapesOf(name: string, bytes: Uint8Array): Promise<(Shape | null)[]> {
  const { parseShp } = await import("shpjs");
  try {
    return parseShp(bytes).map(
      (shape) => shape && { type: shape.type, coordinates: shape.coordinates },
    );
  } catch (cause) {
    throw unreadable(
      name,
      "is a damaged shapefile, or one of 3D surfaces. Save it as GeoJSON.",
      cause,
    );
  }
}
