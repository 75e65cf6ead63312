// The report's pictures: the three fields and the mesh, and again close up if the cells crowd in one place.
import type { PictureField } from "../../case/case.ts";
import { cellCount, type Fields, type MeshFields } from "../../flow/fields.ts";
import { count, figure } from "../figures.ts";
import { cssGradient, type IndexedPicture, indexField, indexMesh, mapPixels, ticks } from "../picture/picture.ts";
import { fieldTitle, indexedPng, sliceLabel } from "../picture/png.ts";
import { chooseView, type Pair, type View, type ViewOptions } from "../picture/view.ts";
import { type Content, type Html, html, section } from "./html.ts";

const FIELDS: PictureField[] = ["speed", "pressure", "vorticity"];
/** These bound the report's cost, whatever the mesh. */
const MAX_WIDTH = 1000;
const MAX_PIXELS = 200_000;

function base64(bytes: Uint8Array): string {
  let binary = "";
  for (let i = 0; i < bytes.length; i += 8192)
    binary += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(i, i + 8192));
  return btoa(binary);
}

function pictureFigure(title: string, picture: IndexedPicture, caption: Content): Html {
  return html`<figure class="card"><figcaption>${title}${caption}</figcaption>
<img alt="${title}" width="${picture.width}" height="${picture.height}" src="data:image/png;base64,${base64(indexedPng(picture))}"></figure>\n`;
}

function colourBar(field: PictureField, range: Pair): Html {
  const isCrowded = ticks(range, 6).some(({ label }) => label.length > 5);
  const marks = ticks(range, isCrowded ? 3 : 6).map(
    ({ label, fraction }) => html`<span style="left: ${(100 * fraction).toFixed(2)}%">${label}</span>`,
  );
  return html`<div class="scale"><div class="bar" style="background: ${cssGradient(field)}"></div><div class="ticks">${marks}</div></div>`;
}

function describe(view: View): string {
  const spans = view.axes.map(
    (axis, k) => `${"xyz"[axis]} from ${figure(view.from[k], 4)} to ${figure(view.to[k], 4)}`,
  );
  return [view.slice && `slice at ${sliceLabel(view)}`, ...spans, view.stretched && "not to scale"]
    .filter(Boolean)
    .join(", ");
}

function pictures(title: string, fields: Fields, shape: View, window: ViewOptions["window"], meshSize: string): Html {
  const aspect = shape.width / shape.height;
  const width = Math.min(MAX_WIDTH, Math.sqrt(MAX_PIXELS * aspect));
  const map = mapPixels(fields, { width, maxHeight: 900, slice: shape.slice, window });
  const figures = FIELDS.map((field) => {
    const picture = indexField(fields, field, { width, map });
    const [least, most] = picture.extremes.map((value) => figure(value, 3));
    return pictureFigure(fieldTitle(field, map.view), picture, [
      html`<small>${least} to ${most}</small>`,
      colourBar(field, picture.range),
    ]);
  });
  if (fields.kind === "mesh")
    figures.push(pictureFigure("mesh", indexMesh(fields, { width, map }), html`<small>${meshSize}</small>`));
  const layout = aspect > 2.4 ? "wide" : aspect < 0.5 || fields.kind === "grid" ? "tall" : "squarish";
  return section(title, html`<div class="grid ${layout}">${figures}</div>`, describe(map.view));
}

/** A window round the middle half of the nodes, if that is a small part of the whole, as round a body in a far field. */
function closeUp({ points, dimension }: MeshFields, whole: View): ViewOptions["window"] {
  const nodes = points.length / dimension;
  const samples = Math.min(nodes, 2000);
  const quartiles = whole.axes.map((axis) => {
    const sorted = Float64Array.from(
      { length: samples },
      (_, i) => points[Math.floor((i * nodes) / samples) * dimension + axis],
    ).sort();
    return [sorted[Math.floor(0.25 * samples)], sorted[Math.floor(0.75 * samples)]];
  });
  const reach = Math.max(...quartiles.map(([low, high]) => high - low));
  const ends = (sign: number): number[] =>
    quartiles.map(([low, high], k) => (low + high) / 2 + sign * reach * [1.2, 0.8][k]);
  const from = ends(-1).map((value, k) => Math.max(value, whole.from[k])) as Pair;
  const to = ends(1).map((value, k) => Math.min(value, whole.to[k])) as Pair;
  const share = [0, 1].map((k) => (to[k] - from[k]) / (whole.to[k] - whole.from[k]));
  return share[0] * share[1] > 0 && share[0] * share[1] < 0.08 ? { from, to } : undefined;
}

export function gallery(title: string, fields: Fields, cells?: number): Html[] {
  const whole = chooseView(fields, { width: MAX_WIDTH, maxHeight: 10 * MAX_WIDTH });
  if (fields.kind === "grid") return [pictures(title, fields, whole, undefined, "")];
  const window = closeUp(fields, whole);
  const sections = [pictures(title, fields, whole, undefined, count(cells ?? cellCount(fields), "cell"))];
  if (window)
    sections.push(
      pictures("Close-up", fields, chooseView(fields, { width: MAX_WIDTH, slice: whole.slice, window }), window, ""),
    );
  return sections;
}
