import type { Initial } from "../case/case.ts";
import { InputError } from "../errors.ts";
import type { FourierBox } from "../kernel/fourier.ts";
import { forEachMode, highestWavenumbers, type Mode, shellWidth } from "./modes.ts";

type Random = Extract<Initial, { kind: "random" }>;

/** Every bit of the result depends on every bit of both. */
function mix(state: number, value: number): number {
  let bits = (state ^ value) + 0x9e3779b9;
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

const uniform = (state: number, draw: number): number => ((mix(state, draw) >>> 0) + 0.5) / 2 ** 32;

/**
 * A complex unit vector normal to the wave vector, as (re, im) of each component. It depends only on the seed and the
 * mode, so that more modes give the same large scales.
 */
function drawDirection(seed: number, { k, wave }: Mode, out: Float64Array): void {
  // The mode −k of a real field is the conjugate of the mode k.
  const sign = Math.sign(k[0] || k[1] || k[2]);
  const state = k.reduce((hash, own) => mix(hash, sign * own), mix(mix(0, seed / 2 ** 32), seed));
  for (let i = 0; i < out.length; i += 2) {
    const [radius, angle] = [Math.sqrt(-Math.log(uniform(state, i))), 2 * Math.PI * uniform(state, i + 1)];
    out[i] = radius * Math.cos(angle);
    out[i + 1] = sign * radius * Math.sin(angle);
  }
  const squared = wave[0] ** 2 + wave[1] ** 2 + wave[2] ** 2;
  let length = 0;
  for (let part = 0; part < 2; part++) {
    let along = 0;
    for (let i = part; i < out.length; i += 2) along += (wave[i >> 1] * out[i]) / squared;
    for (let i = part; i < out.length; i += 2) {
      out[i] -= along * wave[i >> 1];
      length += out[i] ** 2;
    }
  }
  for (let i = 0; i < out.length; i++) out[i] /= Math.sqrt(length);
}

/** The number of modes in each shell that every axis reaches, with none in that of the mean. */
function countModes(box: FourierBox): number[] {
  const reach = Math.min(...highestWavenumbers(box).filter((own) => own > 0)) / shellWidth(box);
  const counts = new Array<number>(Number.isFinite(reach) ? Math.floor(reach + 1e-9) + 1 : 1).fill(0);
  forEachMode(box, ({ shell, weight }) => {
    if (shell > 0 && shell < counts.length) counts[shell] += weight;
  });
  return counts;
}

function shellEnergies({ spectrum, energy }: Random, counts: number[], width: number): number[] {
  const refuse = (message: string): InputError => new InputError({ key: spectrum.key, message });
  const energies = counts.map((count, shell) => {
    const density = count === 0 ? 0 : spectrum.at(shell * width, 0, 0, 0);
    if (density >= 0 && Number.isFinite(density)) return density * width;
    throw refuse(`expected a finite energy of at least 0 but received ${density} at k = ${shell * width}`);
  });
  const total = energies.reduce((sum, own) => sum + own);
  if (total === 0) {
    const highest = ((counts.length - 1) * width).toPrecision(4);
    throw refuse(
      `the spectrum is 0 at every wavenumber of the box: the multiples of ${width.toPrecision(4)} up to ${highest}`,
    );
  }
  return energy === undefined ? energies : energies.map((own) => (own / total) * energy);
}

/** The list of modes of a divergence-free field with random phases, in which each shell has exactly its energy. */
export function randomModes(box: FourierBox, random: Random): Float64Array {
  const counts = countModes(box);
  const energies = shellEnergies(random, counts, shellWidth(box));
  const list = new Float64Array(box.listLength());
  const stride = box.listLength(1);
  const direction = new Float64Array(2 * box.dimension);
  forEachMode(box, (mode) => {
    if (!energies[mode.shell]) return;
    const amplitude = Math.sqrt((2 * energies[mode.shell]) / counts[mode.shell]);
    drawDirection(random.seed, mode, direction);
    for (let i = 0; i < direction.length; i++)
      list[mode.index + (i >> 1) * stride + (i & 1)] = amplitude * direction[i];
  });
  return list;
}
