// The checkpoint container: a Snapshot, bit for bit. Numbers are little-endian.
//
//   8 bytes   "EDDYLINE"
//   4 bytes   the format's version
//   4 bytes   the length of the tree
//             the tree, as JSON: an object is {"entries": [[key, value], ...]}, an array of doubles {"doubles": length},
//             and a number that JSON lacks {"number": "NaN"}
//             the arrays of doubles, in the order of the tree
//   4 bytes   the CRC-32 of all that comes before
import { InputError } from "../errors.ts";
import { crc32 } from "../numerics/crc32.ts";
import type { Snapshot, SnapshotValue } from "../time/snapshot.ts";
import { type ByteSource, type Chunks, piecesOf, utf8 } from "./bytes.ts";

const MAGIC = utf8("EDDYLINE");
const VERSION = 1;
const PREFIX_BYTES = 16;
const CHECKSUM_BYTES = 4;
const READ_BYTES = 2 ** 20;

/** A checkpoint that is not as it was written. An older one may still serve. */
export class DamagedCheckpoint extends InputError {}

/** JSON for a SnapshotValue. An array of doubles leaves only its length here. */
type Node =
  number | string | boolean | null | Node[] | { number: string } | { doubles: number } | { entries: [string, Node][] };

function toNode(value: SnapshotValue, arrays: Float64Array[]): Node {
  if (value === undefined) return null;
  if (Object.is(value, -0)) return { number: "-0" };
  if (typeof value === "number" && !Number.isFinite(value)) return { number: String(value) };
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) return Array.from(value, (item) => toNode(item, arrays));
  if (value instanceof Float64Array) {
    arrays.push(value);
    return { doubles: value.length };
  }
  return { entries: Object.entries(value).map(([key, item]) => [key, toNode(item, arrays)]) };
}

function fromNode(node: Node, nextArray: (length: number) => Float64Array): SnapshotValue {
  if (node === null) return undefined;
  if (typeof node !== "object") return node;
  if (Array.isArray(node)) return node.map((item) => fromNode(item, nextArray));
  if ("number" in node) return Number(node.number);
  if ("doubles" in node) return nextArray(node.doubles);
  return Object.fromEntries(node.entries.map(([key, item]) => [key, fromNode(item, nextArray)]));
}

function words(...values: number[]): Uint8Array {
  return new Uint8Array(Uint32Array.from(values).buffer);
}

function readWords(source: ByteSource, position: number, count: number): Uint32Array {
  const values = new Uint32Array(count);
  source.read(new Uint8Array(values.buffer), position);
  return values;
}

/** The chunks share memory with the snapshot's arrays. */
export function encodeCheckpoint(snapshot: Snapshot): Chunks {
  const arrays: Float64Array[] = [];
  const tree = utf8(JSON.stringify(toNode(snapshot, arrays)));
  const chunks = [MAGIC, words(VERSION, tree.length), tree, ...arrays.flatMap((array) => piecesOf(array))];
  return [...chunks, words(chunks.reduce((crc, chunk) => crc32(chunk, crc), 0))];
}

/** Why the bytes are not a whole checkpoint, of any version. */
function findDamage(source: ByteSource): string | undefined {
  const end = source.size - CHECKSUM_BYTES;
  if (end < PREFIX_BYTES) return "it is too short";
  const block = new Uint8Array(Math.min(READ_BYTES, end));
  let crc = 0;
  for (let position = 0; position < end; position += block.length) {
    const piece = block.subarray(0, end - position);
    source.read(piece, position);
    if (position === 0 && MAGIC.some((byte, i) => piece[i] !== byte)) return "it does not start as a checkpoint does";
    crc = crc32(piece, crc);
  }
  return crc === readWords(source, end, 1)[0] ? undefined : "its checksum does not match";
}

export function decodeCheckpoint(source: ByteSource, file?: string): Snapshot {
  const damaged = (cause: string): Error =>
    new DamagedCheckpoint({ file, message: `The checkpoint is damaged: ${cause}.` });
  const damage = findDamage(source);
  if (damage) throw damaged(damage);
  const [version, treeBytes] = readWords(source, MAGIC.length, 2);
  if (version !== VERSION) {
    const message = `The checkpoint has format ${version}, and this Eddyline reads format ${VERSION}. Use a newer one.`;
    throw new InputError({ file, message });
  }
  let position = PREFIX_BYTES;
  const take = (bytes: number): ArrayBuffer => {
    if (position + bytes > source.size - CHECKSUM_BYTES) throw damaged("it holds less than it declares");
    const buffer = new ArrayBuffer(bytes);
    for (const piece of piecesOf(new DataView(buffer))) source.read(piece, position + piece.byteOffset);
    position += bytes;
    return buffer;
  };
  try {
    const tree: Node = JSON.parse(new TextDecoder().decode(take(treeBytes)));
    return fromNode(tree, (length) => new Float64Array(take(8 * length))) as Snapshot;
  } catch (error) {
    throw error instanceof SyntaxError || error instanceof TypeError ? damaged("its contents cannot be read") : error;
  }
}
