// What is used of the libraries that come without types.

declare module "shpjs" {
  type Coordinates = number[] | Coordinates[];
  export function parseShp(
    bytes: Uint8Array,
  ): ({ type: string; coordinates: Coordinates } | null)[];
}

declare module "topojson-client" {
  export function feature(topology: unknown, shape: object): object;
}

declare module "saxen" {
  type Decode = (text: string) => string;
  export class Parser {
    on(
      event: "openTag",
      listener: (name: string, attributes: () => Record<string, string>, decode: Decode) => void,
    ): this;
    on(event: "closeTag" | "cdata", listener: (text: string) => void): this;
    on(event: "text", listener: (text: string, decode: Decode) => void): this;
    write(xml: string): this;
    end(): unknown;
  }
}
