import { Gunzip } from "fflate";
import { concatenate } from "./file.js";

/** Input is given in pieces this small, since each can unpack to a thousand times as much. */
const PIECE = 4096;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

/** fflate checks nothing, so each member's CRC-32 is looked for among the bytes that ended it. */
class Checksum {
  private crc = -1;
  private recent: Uint8Array = new Uint8Array(0);

  addPacked(bytes: Uint8Array): void {
    this.recent = concatenate([this.recent.subarray(-PIECE), bytes]);
  }

  addUnpacked(bytes: Uint8Array): void {
    let { crc } = this;
    for (let k = 0; k < bytes.length; k++) crc = CRC_TABLE[(crc ^ bytes[k]) & 255] ^ (crc >>> 8);
    this.crc = crc;
  }

  endMember(): void {
    const view = new DataView(concatenate([this.recent, new Uint8Array(4)]).buffer);
    const found = this.recent.some((_, at) => view.getInt32(at, true) === ~this.crc);
    if (!found) throw new Error("The checksum is wrong.");
    this.crc = -1;
  }
}

/** The bytes in pieces, with at most three zeros at the end: more would be taken for a header. */
async function* withoutPadding(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let zeros = 0;
  for await (const chunk of chunks) {
    const end = chunk.findLastIndex((byte) => byte !== 0) + 1;
    if (end > 0) {
      for (; zeros > 0; zeros -= Math.min(zeros, PIECE))
        yield new Uint8Array(Math.min(zeros, PIECE));
      for (let at = 0; at < end; at += PIECE) yield chunk.subarray(at, Math.min(at + PIECE, end));
    }
    zeros += chunk.length - end;
  }
  yield new Uint8Array(Math.min(zeros, 3));
}

/** For browsers, which have no zlib. */
export async function* gunzipPortably(
  chunks: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  const checksum = new Checksum();
  const ready: Uint8Array[] = [];
  const stream = new Gunzip((bytes) => {
    checksum.addUnpacked(bytes);
    ready.push(bytes);
  });
  stream.onmember = () => checksum.endMember();
  for await (const piece of withoutPadding(chunks)) {
    checksum.addPacked(piece);
    stream.push(piece);
    yield* ready.splice(0);
  }
  stream.push(new Uint8Array(0), true);
  checksum.endMember();
  yield* ready;
}
