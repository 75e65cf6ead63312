// Work on the list of a field's modes, which is the same on every back end.
import type { Spectrum } from "../flow/fields.ts";
import { type FourierBox, highestMode } from "../kernel/fourier.ts";
import type { Doubles } from "../kernel/kernel.ts";

export interface Mode {
  /** Of the first component's real part in the list. */
  index: number;
  /** Three integers, and the wave vector. */
  k: number[];
  wave: number[];
  /** The nearest multiple of the shells' width to the wavenumber. */
  shell: number;
  /** How many modes it stands for, since those with kx < 0 are not listed. */
  weight: number;
}

const MOST_SHELLS = 2 ** 16;

/** Along each axis. */
export function highestWavenumbers({ modes, size }: FourierBox): number[] {
  return modes.map((count, axis) => (2 * Math.PI * highestMode(count)) / size[axis]);
}

/** The lowest wavenumber of the box, unless it is so slender that the shells would be too many. */
export function shellWidth(box: FourierBox): number {
  return Math.max((2 * Math.PI) / Math.max(...box.size), Math.hypot(...highestWavenumbers(box)) / MOST_SHELLS);
}

/** `visit` gets the same object each time. */
export function forEachMode(box: FourierBox, visit: (mode: Mode) => void): void {
  const [across, middle, along = 0] = box.modes.map(highestMode);
  const units = [0, 1, 2].map((axis) => (2 * Math.PI) / (box.size[axis] ?? 1));
  const width = shellWidth(box);
  const [k, wave] = [new Array<number>(3).fill(0), new Array<number>(3).fill(0)];
  const mode: Mode = { index: 0, k, wave, shell: 0, weight: 1 };
  for (k[2] = -along; k[2] <= along; k[2]++) {
    for (k[1] = -middle; k[1] <= middle; k[1]++) {
      for (k[0] = 0; k[0] <= across; k[0]++, mode.index += 2) {
        for (let axis = 0; axis < 3; axis++) wave[axis] = k[axis] * units[axis];
        mode.shell = Math.round(Math.sqrt(wave[0] ** 2 + wave[1] ** 2 + wave[2] ** 2) / width);
        mode.weight = k[0] === 0 ? 1 : 2;
        visit(mode);
      }
    }
  }
}

export function energySpectrum(box: FourierBox, velocity: Doubles, time: number): Spectrum {
  const width = shellWidth(box);
  // Up to the corner of the box of modes, whichever way its wavenumber is rounded.
  const energy = new Float64Array(Math.floor(Math.hypot(...highestWavenumbers(box)) / width + 0.501) + 1);
  const stride = box.listLength(1);
  box.withList(velocity, (list) =>
    forEachMode(box, ({ index, shell, weight }) => {
      for (let at = index; at < list.length; at += stride) {
        energy[shell] += (weight / 2) * (list[at] ** 2 + list[at + 1] ** 2);
      }
    }),
  );
  return { time, wavenumbers: energy.map((_, shell) => shell * width), energy };
}

/** The field whose entries weigh those of another in the L² product. */
export function createMetric(box: FourierBox): Doubles {
  const list = new Float64Array(box.listLength());
  const stride = box.listLength(1);
  forEachMode(box, ({ index, weight }) => {
    for (let at = index; at < list.length; at += stride) list[at] = list[at + 1] = weight * box.volume;
  });
  const metric = box.field();
  box.place(list, metric);
  return metric;
}
