// Pictures of fields and meshes, as pixels. The same code serves files, the report and a live canvas.
import type { PictureField } from "../../case/case.ts";
import type { Fields, MeshFields } from "../../flow/fields.ts";
import { BLANK, type Colour, LEVELS, palette, quantise, robustRange } from "./colours.ts";
import { locatePixels } from "./locate.ts";
import { mapPixels, type PixelMap, sampleField } from "./sample.ts";
import { extremes, type Pair, type ViewOptions } from "./view.ts";

export { cssGradient } from "./colours.ts";
export { mapPixels, type PixelMap } from "./sample.ts";
export { ticks } from "./ticks.ts";

export interface PictureOptions extends ViewOptions {
  /** The values at the ends of the colour map. By default they follow the field. */
  range?: Pair;
  /** The `map` of an earlier picture of the same mesh. It saves finding the cells, and it fixes the view. */
  map?: PixelMap;
}

/** One byte for each pixel, row by row from the top: an index into `palette`, or BLANK outside the domain. */
export interface IndexedPicture {
  width: number;
  height: number;
  levels: Uint8Array;
  palette: Colour[];
  map: PixelMap;
}

export interface FieldScale {
  range: Pair;
  /** The least and the greatest value in the picture, which may lie beyond `range`. */
  extremes: Pair;
}

export interface Picture {
  width: number;
  height: number;
  /** As ImageData takes it. Transparent outside the domain. */
  rgba: Uint8ClampedArray<ArrayBuffer>;
  map: PixelMap;
}

export function indexField(fields: Fields, field: PictureField, options: PictureOptions): IndexedPicture & FieldScale {
  const map = options.map ?? mapPixels(fields, options);
  const values = sampleField(fields, field, map);
  const ends = extremes(values);
  const range = options.range ?? robustRange(values, field, ends);
  const { width, height } = map.view;
  return { width, height, levels: quantise(values, range), palette: palette(field), map, range, extremes: ends };
}

const PAPER: Colour = [255, 255, 255];
const INK: Colour = [30, 62, 98];
const SHADES = 8;
const MESH_PALETTE = Array.from({ length: LEVELS }, (_, level) =>
  PAPER.map((paper, c) => Math.round(paper + (INK[c] - paper) * Math.min(1, level / SHADES))),
) as Colour[];

export function indexMesh(fields: MeshFields, options: PictureOptions): IndexedPicture {
  const map = options.map ?? mapPixels(fields, options);
  const { margin } = map.locations ?? locatePixels(fields, map.view);
  const levels = new Uint8Array(margin.length);
  for (let pixel = 0; pixel < margin.length; pixel++) {
    const ink = 1 - margin[pixel];
    levels[pixel] = Number.isNaN(ink) ? BLANK : ink > 0 ? Math.min(1, ink) * SHADES + 0.5 : 0;
  }
  return { width: map.view.width, height: map.view.height, levels, palette: MESH_PALETTE, map };
}

/** Rounds the staircase at a curved boundary: a pixel fades with the number of its neighbours that are outside. */
function fadeAround(pixel: number, { width, height, levels }: IndexedPicture, rgba: Uint8ClampedArray): void {
  const column = pixel % width;
  const row = (pixel - column) / width;
  if (column === 0 || row === 0 || column === width - 1 || row === height - 1) return;
  let outside = 0;
  for (let start = pixel - width; start <= pixel + width; start += width) {
    for (let near = start - 1; near <= start + 1; near++) if (levels[near] === BLANK) outside++;
  }
  rgba[4 * pixel + 3] = 255 - 70 * Math.min(2, Math.max(0, outside - 3));
}

function paint(picture: IndexedPicture): Picture {
  const { width, height, levels, map } = picture;
  const colours = new Uint32Array(256);
  new Uint8Array(colours.buffer).set(picture.palette.flatMap((colour) => [...colour, 255]));
  const words = new Uint32Array(levels.length);
  const rgba = new Uint8ClampedArray(words.buffer);
  for (let pixel = 0; pixel < levels.length; pixel++) words[pixel] = colours[levels[pixel]];
  for (let pixel = 1; pixel < levels.length; pixel++) {
    const outside = levels[pixel] === BLANK;
    if (outside !== (levels[pixel - 1] === BLANK)) fadeAround(outside ? pixel - 1 : pixel, picture, rgba);
  }
  return { width, height, rgba, map };
}

/** In 3D it shows a slice, and the vorticity's component normal to that. */
export function renderField(fields: Fields, field: PictureField, options: PictureOptions): Picture & FieldScale {
  const picture = indexField(fields, field, options);
  return { ...paint(picture), range: picture.range, extremes: picture.extremes };
}

/** The sides of the cells; in 3D, where they cut the slice. */
export function renderMesh(fields: MeshFields, options: PictureOptions): Picture {
  return paint(indexMesh(fields, options));
}
