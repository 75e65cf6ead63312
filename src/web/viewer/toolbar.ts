// The controls above the picture, and the list of boundaries below it. Each changes the settings, and says so.

import { ALONE } from "../../kernel/ranks.ts";
import { coordinate, figure } from "../../output/figures.ts";
import type { Quantities } from "../../output/picture/quantities.ts";
import { defaultSlice } from "../../output/picture/slice.ts";
import type { Slice } from "../../output/picture/view.ts";
import { conditionName } from "../../output/report/settings.ts";
import { element } from "../dom.ts";
import type { Domain } from "./domain.ts";
import type { Overlay, Settings, SurfaceLook } from "./stage.ts";
import { menu, numberField, showNumber, slider, toggle } from "./widgets.ts";

export interface Controlled {
  settings: Settings;
  domain: Domain;
  /** Of the last frame, if there is one. */
  quantities?: Quantities;
  changed(): void;
}

type Switch = Overlay | "flat" | "showSlice" | "cutaway" | "isosurface";

const SLIDER_STEPS = 400;
/** The slider for Q spans this many powers of ten. */
const LEVEL_DECADES = 4;

function switchFor({ settings, changed }: Controlled, key: Switch, text: string): HTMLElement {
  return toggle(text, settings[key], (checked) => {
    settings[key] = checked;
    changed();
  });
}

export function fieldControls(controlled: Controlled): HTMLElement[] {
  const { settings, domain, quantities, changed } = controlled;
  const fields = quantities?.all.map(({ name, title }): [string, string] => [name, title]);
  const choose = (name: string): void => {
    settings.field = name;
    changed();
  };
  const overlays: Overlay[] = [
    ...(quantities ? (["streamlines", "arrows", "contours", "tracers"] as const) : []),
    ...(domain.hasMesh ? ["mesh" as const] : []),
    ...(domain.surfaces.length > 0 ? ["names" as const] : []),
  ];
  return [
    ...(fields ? [menu("Field", fields, settings.field, choose)] : []),
    ...overlays.map((key) => switchFor(controlled, key, key[0].toUpperCase() + key.slice(1))),
  ];
}

function sliceControls(controlled: Controlled): HTMLElement {
  const { settings, domain, quantities, changed } = controlled;
  const { low, high } = domain.box;
  const current = (): Slice => settings.slice as Slice;
  const place = numberField("Place of the slice", (at) => {
    const { axis } = current();
    const slack = 1e-6 * domain.size;
    const isInside = at >= low[axis] - slack && at <= high[axis] + slack;
    if (isInside) move({ axis, at: Math.max(low[axis], Math.min(high[axis], at)) });
    return isInside;
  });
  const mover = slider("Move the slice", SLIDER_STEPS, 0, (step) => {
    const { axis } = current();
    move({ axis, at: low[axis] + (step / SLIDER_STEPS) * (high[axis] - low[axis]) });
  });
  const show = ({ axis, at }: Slice): void => {
    showNumber(place, coordinate(at, high[axis] - low[axis]));
    mover.value = String((SLIDER_STEPS * (at - low[axis])) / (high[axis] - low[axis]));
  };
  const move = (slice: Slice): void => {
    settings.slice = slice;
    show(slice);
    changed();
  };
  const normals = [..."xyz"].map((name, axis): [string, string] => [String(axis), `${name} =`]);
  const normal = menu("Normal of the slice", normals, String(current().axis), (axis) =>
    move(defaultSlice(quantities?.fields ?? domain.bare, domain.surfaces, ALONE, Number(axis))),
  );
  show(current());
  const shown = switchFor(controlled, "showSlice", "Slice");
  shown.classList.add("spatial");
  return element("div", "group", shown, normal, place, mover, switchFor(controlled, "flat", "Face on"));
}

function levelControls(controlled: Controlled): HTMLElement {
  const { settings, changed } = controlled;
  const middle = settings.level;
  const setLevel = (level: number): boolean => {
    settings.level = level;
    showNumber(value, figure(level, 3));
    mover.value = String(SLIDER_STEPS * (0.5 + Math.log10(Math.max(level / middle, 1e-9)) / LEVEL_DECADES));
    changed();
    return true;
  };
  const value = numberField("Level of Q", setLevel);
  const mover = slider("Move the level of Q", SLIDER_STEPS, 0, (step) =>
    setLevel(middle * 10 ** (LEVEL_DECADES * (step / SLIDER_STEPS - 0.5))),
  );
  setLevel(middle);
  return element("div", "group spatial", switchFor(controlled, "isosurface", "Isosurface, Q ="), value, mover);
}

export function spaceControls(controlled: Controlled): HTMLElement[] {
  const { settings, domain, quantities, changed } = controlled;
  const looks: Partial<Record<SurfaceLook, string>> = {
    name: "Boundaries by name",
    ...(quantities && { pressure: "Boundaries by pressure", wallShear: "Boundaries by wall shear" }),
    outline: "Boundaries as outlines",
  };
  const look = menu("Colour of the boundaries", Object.entries(looks), settings.surfaces, (value) => {
    settings.surfaces = value as SurfaceLook;
    changed();
  });
  return [
    sliceControls(controlled),
    ...(quantities ? [levelControls(controlled)] : []),
    ...(domain.surfaces.length > 0
      ? [element("div", "group spatial", look, switchFor(controlled, "cutaway", "Cut away"))]
      : []),
  ];
}

/** A switch for each boundary, with its colour and its condition. */
export function boundaryControls({ settings, domain, changed }: Controlled): HTMLElement[] {
  return domain.surfaces.map((surface) => {
    const { name, kind, fault } = surface;
    const control = toggle(name, !settings.hidden.has(name), (isShown) => {
      settings.hidden[isShown ? "delete" : "add"](name);
      changed();
    });
    control.style.accentColor = domain.colourOf(surface);
    if (fault || kind)
      control.append(element("small", fault ? "fault" : "", fault ?? (kind ? conditionName(kind) : "")));
    return control;
  });
}
