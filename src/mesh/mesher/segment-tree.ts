import { distanceToSegment, type Point } from "./plane.ts";

interface Item {
  a: Point;
  b: Point;
}

/** A binary tree of bounding boxes over segments. Given in their order along the loops, they need no sorting. */
export class SegmentTree {
  private readonly leaves: number;
  /** Left, bottom, right and top of each node. Node n has the children 2n and 2n + 1. */
  private readonly boxes: Float64Array;
  private readonly lightest: Float64Array;

  constructor(
    private readonly items: readonly Item[],
    weights: readonly number[],
  ) {
    this.leaves = 2 ** Math.ceil(Math.log2(Math.max(1, items.length)));
    // Right and top are stored negated, so that a parent is the minimum of its children.
    this.boxes = new Float64Array(8 * this.leaves).fill(Infinity);
    this.lightest = new Float64Array(2 * this.leaves).fill(Infinity);
    const { leaves, boxes, lightest } = this;
    items.forEach(({ a, b }, i) => {
      boxes.set(
        [Math.min(a[0], b[0]), Math.min(a[1], b[1]), -Math.max(a[0], b[0]), -Math.max(a[1], b[1])],
        4 * (leaves + i),
      );
      lightest[leaves + i] = weights[i];
    });
    for (let node = leaves - 1; node > 0; node--) {
      for (let k = 0; k < 4; k++) boxes[4 * node + k] = Math.min(boxes[8 * node + k], boxes[8 * node + 4 + k]);
      lightest[node] = Math.min(lightest[2 * node], lightest[2 * node + 1]);
    }
  }

  /** The least of `cap` and of weight + slope · distance over the segments, to within half a percent. */
  least(point: Point, slope: number, cap: number, node = 1): number {
    if (node >= this.leaves) {
      const item = this.items[node - this.leaves];
      return item ? Math.min(cap, this.lightest[node] + slope * distanceToSegment(point, item.a, item.b)) : cap;
    }
    const left = this.bound(point, slope, 2 * node);
    const right = this.bound(point, slope, 2 * node + 1);
    const nearer = left <= right ? 2 * node : 2 * node + 1;
    const best = Math.min(left, right) < 0.995 * cap ? this.least(point, slope, cap, nearer) : cap;
    return Math.max(left, right) < 0.995 * best ? this.least(point, slope, best, nearer ^ 1) : best;
  }

  /** Visits at least the segments that come within `reach` of the one given. */
  near(item: Item, reach: number, visit: (index: number) => void, node = 1): void {
    const { a, b } = item;
    for (let axis = 0; axis < 2; axis++) {
      if (this.boxes[4 * node + axis] > Math.max(a[axis], b[axis]) + reach) return;
      if (-this.boxes[4 * node + 2 + axis] < Math.min(a[axis], b[axis]) - reach) return;
    }
    if (node >= this.leaves) {
      visit(node - this.leaves);
    } else {
      this.near(item, reach, visit, 2 * node);
      this.near(item, reach, visit, 2 * node + 1);
    }
  }

  private bound(point: Point, slope: number, node: number): number {
    const { boxes, lightest } = this;
    if (lightest[node] === Infinity) return Infinity;
    const dx = Math.max(0, boxes[4 * node] - point[0], point[0] + boxes[4 * node + 2]);
    const dy = Math.max(0, boxes[4 * node + 1] - point[1], point[1] + boxes[4 * node + 3]);
    return lightest[node] + slope * Math.sqrt(dx * dx + dy * dy);
  }
}
