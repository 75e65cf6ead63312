// The few characters that a colour bar needs, as pen strokes, so that a PNG needs no font and no canvas.

/** x, y, x, y, … with the baseline at y = 0, lower case 7 high and digits 10 high. */
type Stroke = number[];

function arc(x: number, y: number, radiusX: number, radiusY: number, fromDegrees = 0, toDegrees = 360): Stroke {
  return Array.from({ length: 25 }, (_, i) => {
    const angle = ((fromDegrees + ((toDegrees - fromDegrees) * i) / 24) * Math.PI) / 180;
    return [x + radiusX * Math.cos(angle), y + radiusY * Math.sin(angle)];
  }).flat();
}

const bowl = (from?: number, to?: number): Stroke => arc(2.8, 3.5, 2.8, 3.5, from, to);

// biome-ignore format: one character a line
const GLYPHS: Record<string, [width: number, ...strokes: Stroke[]]> = {
  " ": [2.5],
  "0": [5.8, arc(2.9, 5, 2.9, 5)],
  "1": [4.6, [0.4, 7.8, 3.2, 10, 3.2, 0]],
  "2": [5.8, [...arc(2.9, 7.3, 2.7, 2.7, 165, -40), 0, 0, 5.8, 0]],
  "3": [5.8, arc(2.7, 7.7, 2.6, 2.3, 155, -90), arc(2.8, 2.7, 3, 2.7, 95, -160)],
  "4": [6.2, [4.7, 0, 4.7, 10, 0, 2.8, 6.2, 2.8]],
  "5": [5.8, [5.3, 10, 1, 10, ...arc(2.7, 3.2, 3.1, 3.2, 135, -150)]],
  "6": [5.8, arc(2.9, 3.1, 2.9, 3.1), arc(4.2, 3.6, 4.2, 6.4, 80, 185)],
  "7": [5.8, [0, 10, 5.8, 10, 1.8, 0]],
  "8": [5.8, arc(2.9, 7.7, 2.5, 2.3), arc(2.9, 2.7, 2.9, 2.7)],
  "9": [5.8, arc(2.9, 6.9, 2.9, 3.1), arc(1.6, 6.4, 4.2, 6.4, 5, -100)],
  ".": [0.6, arc(0.3, 0.3, 0.25, 0.25)],
  "-": [4.4, [0, 4.4, 4.4, 4.4]],
  "+": [5.8, [0, 4.4, 5.8, 4.4], [2.9, 1.5, 2.9, 7.3]],
  "=": [5.8, [0, 3, 5.8, 3], [0, 6, 5.8, 6]],
  c: [5, bowl(45, 315)],
  d: [5.6, bowl(), [5.6, 10.4, 5.6, 0]],
  e: [5.6, [0, 3.7, ...bowl(3, 320)]],
  i: [0.4, [0.2, 0, 0.2, 7], arc(0.2, 9.8, 0.2, 0.2)],
  o: [5.6, bowl()],
  p: [5.6, bowl(), [0, 7, 0, -3]],
  r: [3.2, [0, 0, 0, 7], arc(2.8, 4, 2.8, 3, 180, 80)],
  s: [4.8, [...arc(2.4, 5.3, 2.2, 1.7, 25, 255), ...arc(2.4, 1.8, 2.4, 1.8, 75, -160)]],
  t: [3.6, [1.2, 9.2, ...arc(2.8, 1.6, 1.6, 1.6, 180, 300)], [-0.2, 7, 3.6, 7]],
  u: [5.2, [0, 7, ...arc(2.6, 2.6, 2.6, 2.6, 180, 360)], [5.2, 7, 5.2, 0]],
  v: [5.2, [0, 7, 2.6, 0, 5.2, 7]],
  x: [5, [0, 0, 5, 7], [0, 7, 5, 0]],
  y: [5.2, [0, 7, 2.7, 0], [5.2, 7, 1.8, -2.6, 0.4, -3]],
  z: [5, [0.2, 7, 5, 7, 0, 0, 5, 0]],
};

const GAP = 2.3;
const PEN_RADIUS = 0.58;

const glyph = (character: string): [number, ...Stroke[]] => GLYPHS[character] ?? GLYPHS[" "];

/** In pixels, where digits are `size` pixels high. */
export function textWidth(text: string, size: number): number {
  return ([...text].reduce((sum, character) => sum + glyph(character)[0] + GAP, -GAP) * size) / 10;
}

/** Calls `ink` with the coverage of each pixel near a stroke, perhaps more than once. `y` is the baseline. */
export function traceText(
  text: string,
  [x, y]: [number, number],
  size: number,
  ink: (column: number, row: number, coverage: number) => void,
): void {
  const unit = size / 10;
  const reach = PEN_RADIUS * unit + 0.5;
  const segment = (ax: number, ay: number, bx: number, by: number): void => {
    const [dx, dy] = [bx - ax, by - ay];
    for (let row = Math.ceil(Math.min(ay, by) - reach); row <= Math.max(ay, by) + reach; row++) {
      for (let column = Math.ceil(Math.min(ax, bx) - reach); column <= Math.max(ax, bx) + reach; column++) {
        const along = Math.min(1, Math.max(0, ((column - ax) * dx + (row - ay) * dy) / (dx * dx + dy * dy)));
        const coverage = reach - Math.hypot(column - ax - along * dx, row - ay - along * dy);
        if (coverage > 0) ink(column, row, Math.min(1, coverage));
      }
    }
  };
  let left = x;
  for (const character of text) {
    const [width, ...strokes] = glyph(character);
    for (const s of strokes) {
      for (let i = 2; i < s.length; i += 2) {
        segment(left + s[i - 2] * unit, y - s[i - 1] * unit, left + s[i] * unit, y - s[i + 1] * unit);
      }
    }
    left += (width + GAP) * unit;
  }
}
