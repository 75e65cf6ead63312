/** A file as a run of pieces, since one array cannot hold a large one. */
export type Chunks = readonly Uint8Array[];

/** A file that can be read in pieces. */
export interface ByteSource {
  readonly size: number;
  /** Fills `target` from that position. */
  read(target: Uint8Array, position: number): void;
}

const encoder = new TextEncoder();

export function utf8(text: string): Uint8Array {
  return encoder.encode(text);
}

export function sizeOf(chunks: Chunks): number {
  return chunks.reduce((sum, chunk) => sum + chunk.length, 0);
}

export function concatenate(chunks: Chunks): Uint8Array {
  const whole = new Uint8Array(sizeOf(chunks));
  let position = 0;
  for (const chunk of chunks) {
    whole.set(chunk, position);
    position += chunk.length;
  }
  return whole;
}

/** The memory of an array, in place, in pieces of `size` bytes. It is little-endian on every supported machine. */
export function piecesOf({ buffer, byteOffset, byteLength }: ArrayBufferView, size = 2 ** 26): Uint8Array[] {
  return Array.from(
    { length: Math.ceil(byteLength / size) },
    (_, i) => new Uint8Array(buffer, byteOffset + i * size, Math.min(size, byteLength - i * size)),
  );
}

export function sourceOf(bytes: Uint8Array): ByteSource {
  return {
    size: bytes.length,
    read: (target, position) => target.set(bytes.subarray(position, position + target.length)),
  };
}
