import fc from "fast-check";
import { expect, test } from "vitest";
import { withMesh } from "../../src/web/playground/library.ts";
import { decodeLink, encodeLink } from "../../src/web/playground/share.ts";

test("a link gives back its text, and needs no escaping", () => {
  const holds = (text) => /^#case=[\w-]+$/.test(encodeLink(text)) && decodeLink(encodeLink(text)) === text;
  fc.assert(fc.property(fc.string({ unit: "grapheme", minLength: 1, size: "medium" }), holds), { seed: 1 });
});

test("a link that is cut short, damaged or swollen is refused", () => {
  const link = encodeLink("viscosity: 0.01\ntime: steady\nboundaries: {default: wall}\n");
  for (const bad of [link.slice(0, -9), "#case=%%", "#case=", encodeLink(" ".repeat(3_000_000))]) {
    expect(() => decodeLink(bad)).toThrow("The link is damaged");
  }
  expect(decodeLink("#top")).toBeUndefined();
});

test.each([
  ["# a\nmesh: old.msh # b\ntime: steady\n", "new.msh", "# a\nmesh: new.msh # b\ntime: steady\n"],
  ["mesh:\n  rectangle:\n    cells: [2, 2]\ntime: steady\n", "a: #b.msh", 'mesh: "a: #b.msh"\ntime: steady\n'],
  ["fourier: {size: [1, 1]}\ntime: steady", "new.msh", "mesh: new.msh\ntime: steady"],
  ["time: steady", "1.5", 'mesh: "1.5"\ntime: steady'],
])("an opened mesh takes the place of the domain in %j", (text, name, changed) => {
  expect(withMesh(text, name)).toBe(changed);
});
