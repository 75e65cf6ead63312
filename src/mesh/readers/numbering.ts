/** Finds a node from the number that its file gives it, however wide the gaps between numbers. */
export class Numbering {
  /** A node whose number an earlier one has, or -1. */
  readonly repeated: number = -1;
  private readonly lowest: number;
  /** Node + 1, at `number - lowest` if the numbers are dense, and else in an open-addressed hash table. */
  private readonly slots: Int32Array;
  private readonly dense: boolean;

  constructor(private readonly numbers: Float64Array) {
    let lowest = numbers[0] ?? 0;
    let highest = lowest;
    for (let node = 0; node < numbers.length; node++) {
      if (numbers[node] < lowest) lowest = numbers[node];
      if (numbers[node] > highest) highest = numbers[node];
    }
    this.lowest = lowest;
    this.dense = highest - lowest <= 4 * numbers.length;
    this.slots = new Int32Array(this.dense ? highest - lowest + 1 : 2 ** Math.ceil(Math.log2(2 * numbers.length)));
    for (let node = 0; node < numbers.length; node++) {
      const slot = this.slotOf(numbers[node]);
      if (this.slots[slot] === 0) this.slots[slot] = node + 1;
      else if (this.repeated < 0) this.repeated = node;
    }
  }

  /** The node, or -1. */
  find(number: number): number {
    const slot = this.dense ? number - this.lowest : this.slotOf(number);
    return slot >= 0 && slot < this.slots.length ? this.slots[slot] - 1 : -1;
  }

  private slotOf(number: number): number {
    if (this.dense) return number - this.lowest;
    const { slots, numbers } = this;
    const mixed = Math.imul((number | 0) ^ Math.imul(number / 2 ** 32, 0x85ebca6b), 0x9e3779b1);
    let slot = mixed >>> Math.clz32(slots.length - 1);
    while (slots[slot] !== 0 && numbers[slots[slot] - 1] !== number) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }
}
