// The numbers of a Gmsh section, which follow one another alike in text and in binary.
import type { Scanner } from "./scanner.ts";

export interface Values {
  int(): number;
  /** A count or a tag that format 4 stores as a size_t. */
  size(): number;
  real(): number;
  /** The fewest bytes that one number takes. */
  readonly leastBytes: number;
}

export class TextValues implements Values {
  readonly leastBytes = 2;

  constructor(private readonly scanner: Scanner) {}

  int(): number {
    return this.scanner.integer();
  }

  size(): number {
    return this.scanner.integer();
  }

  real(): number {
    return this.scanner.real();
  }
}

export class BinaryValues implements Values {
  readonly leastBytes = 4;
  private readonly view: DataView;
  private littleEndian = true;

  /** Starts at the integer 1 that shows the byte order. */
  constructor(
    private readonly scanner: Scanner,
    private readonly sizeBytes: number,
  ) {
    const { bytes } = scanner;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const one = this.int();
    this.littleEndian = one === 1;
    if (one !== 1 && one !== 1 << 24)
      scanner.fail("the header says binary, but what follows is not; was it copied as text?");
  }

  int(): number {
    return this.view.getInt32(this.take(4), this.littleEndian);
  }

  size(): number {
    const { view, littleEndian } = this;
    const at = this.take(this.sizeBytes);
    const first = view.getUint32(at, littleEndian);
    if (this.sizeBytes === 4) return first;
    const second = view.getUint32(at + 4, littleEndian);
    const value = littleEndian ? second * 2 ** 32 + first : first * 2 ** 32 + second;
    return value <= Number.MAX_SAFE_INTEGER ? value : this.damaged("a count or a number is out of range");
  }

  real(): number {
    const value = this.view.getFloat64(this.take(8), this.littleEndian);
    return Number.isFinite(value) ? value : this.damaged("a number is not finite");
  }

  private damaged(fault: string): never {
    return this.scanner.fail(`${fault} in ${this.scanner.section}`);
  }

  private take(length: number): number {
    const { scanner } = this;
    if (scanner.position + length > scanner.bytes.length) scanner.truncated();
    scanner.start = scanner.position;
    scanner.position += length;
    return scanner.start;
  }
}
