import fc from "fast-check";
import { expect, test } from "vitest";
import {
  angles,
  area,
  circle,
  cross,
  curve,
  distance,
  facetLengths,
  facets,
  joukowski,
  mesh,
  polygon,
  rectangle,
  smallestAngles,
  sum,
  TURN,
} from "./shapes.ts";

const runs = { seed: Number(process.env.SEED ?? 6), numRuns: Number(process.env.RUNS ?? 30) };
/** Evenly spread, unlike fc.double, and with round values now and then. */
const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((k) => low + ((high - low) * k) / 1000);
const powerOfTen = (low, high) => between(low, high).map((power) => 10 ** power);
const growths = between(0.1, 1);

/** Only a corner of the outline may force an angle below 25 degrees, and only on one cell. */
function expectGoodAngles(m, corners = []) {
  const forced = corners.filter((angle) => angle < 25.01).sort((a, b) => a - b);
  smallestAngles(m)
    .slice(0, forced.length + 1)
    .forEach((angle, i) => {
      expect(angle).toBeGreaterThan(i < forced.length ? 0.99 * forced[i] : 25);
    });
}

test("polygons at any scale and place, turned either way, keep their area, sides and angles", () => {
  const spokes = fc.array(fc.tuple(between(0, 0.95), between(0.05, 1)), { minLength: 5, maxLength: 24 });
  const shift = fc.constantFrom(0, 3, -1e3, 1e5);
  fc.assert(
    fc.property(
      spokes,
      powerOfTen(-9, 9),
      shift,
      fc.boolean(),
      powerOfTen(-1.3, 0.5),
      growths,
      (star, scale, offset, reversed, size, growth) => {
        const points = star.map(([jitter, radius], i) => {
          const angle = (TURN * (i + jitter)) / star.length;
          return [scale * (offset + radius * Math.cos(angle)), scale * (radius * Math.sin(angle) - offset / 2)];
        });
        const given = reversed ? points.toReversed() : points;
        const m = mesh(polygon(given), [], scale * size, growth);
        expect(area(m) / sum(points.map((point, i) => cross(points[0], points.at(i - 1), point) / 2))).toBeCloseTo(
          1,
          7,
        );
        given.forEach((point, i) => {
          const lengths = facetLengths(m, `side${i}`);
          expect(sum(lengths) / distance(point, given[(i + 1) % given.length])).toBeCloseTo(1, 7);
          expect(Math.max(...lengths)).toBeLessThan(1.11 * scale * size);
        });
        expectGoodAngles(m, angles(points));
      },
    ),
    runs,
  );
});

test("a rectangle with circles, however near, has round holes and opposite sides that match", () => {
  const disc = fc.record({
    x: between(-1, 1),
    y: between(-1, 1),
    gap: powerOfTen(-3.5, -0.4),
    size: fc.option(powerOfTen(-1.7, 0), { nil: undefined }),
  });
  fc.assert(
    fc.property(fc.array(disc, { minLength: 1, maxLength: 4 }), powerOfTen(-1, 0.5), growths, (discs, size, growth) => {
      const holes = discs.map(({ x, y, gap, size }, i) => {
        const room = 0.2 * Math.max(Math.abs(x), Math.abs(y));
        return circle([i + 0.5 + 0.2 * x, 0.5 + 0.2 * y], (0.5 - room) * (1 - gap), size, `hole${i}`);
      });
      const m = mesh(rectangle([0, 0], [discs.length, 1]), holes, size, growth);
      const covered = sum(holes.map(({ radius }) => Math.PI * radius ** 2));
      expect(Math.abs(discs.length - area(m) - covered)).toBeLessThan(1e-4 * covered);
      for (const { centre, radius, side } of holes) {
        expect(
          Math.max(
            ...facets(m, side.name)
              .flat()
              .map((point) => Math.abs(distance(point, centre) - radius)),
          ),
        ).toBeLessThan(1e-14);
        expect(Math.max(...facetLengths(m, side.name))).toBeLessThan(1.03 * Math.min(size, side.size ?? size));
      }
      for (const [first, second, axis] of [
        ["bottom", "top", 0],
        ["left", "right", 1],
      ]) {
        const [one, other] = [first, second].map((name) =>
          facets(m, name)
            .map(([, middle]) => middle[axis])
            .sort((a, b) => a - b),
        );
        expect(other.length).toBe(one.length);
        expect(Math.max(...one.map((value, i) => Math.abs(value - other[i])))).toBeLessThan(1e-13);
      }
      expectGoodAngles(m);
    }),
    runs,
  );
});

test("wavy curves, as outline or hole, enclose their exact area", () => {
  const direction = fc.constantFrom(1, -1);
  fc.assert(
    fc.property(
      fc.integer({ min: 2, max: 9 }),
      between(0, 0.5),
      direction,
      fc.boolean(),
      powerOfTen(-0.8, 1),
      growths,
      (waves, depth, sign, isHole, size, growth) => {
        const radius = (t) => 1 + depth * Math.cos(waves * t);
        const flower = curve([(t) => [radius(t) * Math.cos(t), radius(t) * Math.sin(t)], 1, 1 + sign * TURN]);
        const m = isHole ? mesh(rectangle([-2, -2], [2, 2]), [flower], size, growth) : mesh(flower, [], size, growth);
        expect((isHole ? 16 - area(m) : area(m)) / (Math.PI * (1 + depth ** 2 / 2))).toBeCloseTo(1, 3);
        expectGoodAngles(m);
      },
    ),
    runs,
  );
});

test("aerofoils that end in a cusp leave good angles around them, and one sharp cell inside", () => {
  fc.assert(
    fc.property(
      between(-0.3, -0.03),
      between(0, 0.3),
      powerOfTen(-1.2, 0.5),
      growths,
      (thickness, camber, size, growth) => {
        const foil = joukowski(size, [thickness, camber]);
        const [around, inside] = [mesh(rectangle([-4, -3], [5, 3]), [foil], 2, growth), mesh(foil, [], 2, growth)];
        const square = (1 - thickness) ** 2 + camber ** 2;
        const exact = Math.PI * square * (1 - 1 / (1 - 2 * thickness) ** 2);
        expect((54 - area(around)) / exact).toBeCloseTo(1, 1);
        expect(area(inside) / exact).toBeCloseTo(1, 1);
        expectGoodAngles(around);
        expectGoodAngles(inside, [0]);
      },
    ),
    runs,
  );
});

test("any points at all give either a mesh of the right area or an InputError", () => {
  const corner = fc
    .tuple(fc.integer({ min: 0, max: 6 }), fc.integer({ min: 0, max: 6 }))
    .map((point) => point.map((k) => k / 10));
  const outcomes = new Set();
  fc.assert(
    fc.property(fc.array(corner, { minLength: 3, maxLength: 7 }), (points) => {
      let m: ReturnType<typeof mesh>;
      try {
        m = mesh(polygon(points), [], 0.2);
      } catch (error) {
        expect(`${error.name} ${error.message}`).toMatch(
          /^InputError mesh.outline: .*(crosses or touches itself|encloses no area)/,
        );
        outcomes.add("refused");
        return;
      }
      expect(area(m)).toBeCloseTo(
        Math.abs(sum(points.map((point, i) => cross([0, 0], points.at(i - 1), point) / 2))),
        12,
      );
      outcomes.add("meshed");
    }),
    { ...runs, numRuns: 5 * runs.numRuns },
  );
  expect(outcomes.size).toBe(2);
});
