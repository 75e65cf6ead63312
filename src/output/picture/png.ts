// PNG files: a field with its title and colour bar, or a bare picture for a page.
import { encode } from "fast-png";
import type { PictureField } from "../../case/case.ts";
import type { Fields } from "../../flow/fields.ts";
import { figure } from "../figures.ts";
import { type Colour, LEVELS, palette } from "./colours.ts";
import { textWidth, traceText } from "./lettering.ts";
import { type FieldScale, type IndexedPicture, type Picture, type PictureOptions, renderField } from "./picture.ts";
import { ticks } from "./ticks.ts";
import type { View } from "./view.ts";

const TEXT: Colour = [28, 36, 48];
/** Whatever is not fluid. No colour map has this grey. */
const SOLID: Colour = [138, 145, 155];

/** A white RGB image to draw on. */
class Sheet {
  readonly data: Uint8Array;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.data = new Uint8Array(3 * width * height).fill(255);
  }

  box(left: number, top: number, width: number, height: number, colour: Colour): void {
    for (let row = top; row < top + height; row++) {
      for (let column = left; column < left + width; column++) this.darken(column, row, colour, 1);
    }
  }

  /** `align` is the fraction of the text that lies left of `x`. */
  text(text: string, x: number, baseline: number, size: number, align: number): void {
    const length = textWidth(text, size);
    const left = Math.max(1, Math.min(this.width - length - 2, x - align * length));
    traceText(text, [left, baseline], size, (column, row, coverage) => this.darken(column, row, TEXT, coverage));
  }

  picture({ width, height, rgba }: Picture, left: number, top: number): void {
    for (let row = 0; row < height; row++) {
      let to = 3 * ((top + row) * this.width + left);
      for (let from = 4 * row * width; from < 4 * (row + 1) * width; from += 4) {
        const opacity = rgba[from + 3] / 255;
        for (let c = 0; c < 3; c++) this.data[to++] = SOLID[c] + opacity * (rgba[from + c] - SOLID[c]);
      }
    }
  }

  /** Keeps the darker of the old and the new, so that strokes do not thicken where they overlap. */
  private darken(column: number, row: number, colour: Colour, coverage: number): void {
    if (column < 0 || column >= this.width || row < 0 || row >= this.height) return;
    const start = 3 * (row * this.width + column);
    for (let c = 0; c < 3; c++)
      this.data[start + c] = Math.min(this.data[start + c], 255 + coverage * (colour[c] - 255));
  }
}

/** An end of the bar is pointed if the field goes beyond it. */
function drawColourBar(
  sheet: Sheet,
  field: PictureField,
  { range, extremes }: FieldScale,
  top: number,
  size: number,
): void {
  const length = Math.round(Math.min(0.8 * sheet.width, 44 * size));
  const left = Math.round((sheet.width - length) / 2);
  const colours = palette(field);
  const [first, last] = [extremes[0] < range[0] ? -size : 0, extremes[1] > range[1] ? length + size : length];
  for (let i = first; i < last; i++) {
    const within = Math.min(length - 1, Math.max(0, i));
    const inset = Math.floor(Math.abs(i - within) / 2);
    sheet.box(left + i, top + inset, 1, size - 2 * inset, colours[Math.round((within / (length - 1)) * (LEVELS - 1))]);
  }
  const widest = Math.max(...ticks(range, 8).map(({ label }) => textWidth(label, size)));
  for (const { label, fraction } of ticks(range, Math.max(2, Math.min(8, Math.floor(length / (widest + size)))))) {
    const x = left + Math.round(fraction * (length - 1));
    sheet.box(x, top + size, 1, Math.ceil(size / 3), TEXT);
    sheet.text(label, x, top + Math.round(2.8 * size), size, 0.5);
  }
}

export function fieldTitle(field: PictureField, { slice }: View): string {
  return slice && field === "vorticity" ? `${"xyz"[slice.axis]}-vorticity` : field;
}

export function sliceLabel({ slice }: View): string {
  return slice ? `${"xyz"[slice.axis]} = ${figure(slice.at, 6)}` : "";
}

/** A PNG file, `options.width` wide, with the field's name, the time (unless `steady`) and a colour bar. */
export function fieldPng(
  fields: Fields,
  field: PictureField,
  options: PictureOptions & { steady?: boolean },
): Pick<Picture, "map"> & FieldScale & { png: Uint8Array } {
  const picture = renderField(fields, field, options);
  const { map, range, extremes } = picture;
  const width = Math.max(picture.width, Math.round(options.width));
  const size = Math.max(8, Math.round(5 + width / 150));
  const top = 3 * size;
  const sheet = new Sheet(width, top + picture.height + 5 * size);
  const place = [sliceLabel(map.view), options.steady ? "" : `t = ${figure(fields.time, 6)}`];
  sheet.text(fieldTitle(field, map.view), size, 2 * size, 1.15 * size, 0);
  sheet.text(place.join("   ").trim(), width - size, 2 * size, size, 1);
  sheet.picture(picture, Math.floor((width - picture.width) / 2), top);
  drawColourBar(sheet, field, picture, top + picture.height + size, size);
  return {
    png: encode({ width, height: sheet.height, data: sheet.data, channels: 3 }, { zlib: { level: 3, mem: 4 } }),
    map,
    range,
    extremes,
  };
}

/** One byte a pixel, and not compressed: deflating would add half again to the time that a report takes. */
export function indexedPng({ width, height, levels, palette }: IndexedPicture): Uint8Array {
  return encode(
    { width, height, data: levels, channels: 1, palette: [...palette, SOLID] },
    { zlib: { level: 0, mem: 0 } },
  );
}
