import type { Fields } from "../../flow/fields.ts";
import type { Flow } from "../../flow/flow.ts";
import type { ChartLibrary } from "../../output/report/charts.ts";
import { sceneInPage } from "../../output/report/page.ts";
import { renderReport } from "../../output/report/report.ts";
import type { Summary } from "../../output/results.ts";
import { DEFAULT_LIMITS, Film, type FilmLimits } from "../../output/scene/film.ts";
import { decodeScene, type PackedScene } from "../../output/scene/scene.ts";
import type { Snapshot } from "../../time/snapshot.ts";
import { timesPassed } from "./frames.ts";
import type { Recorder, Recording } from "./recorder.ts";

const FILE = "report.html";
/** A run that goes on rewrites its report at most this often, and spends at most this fraction of its time on that. */
const SHORTEST_WAIT_MS = 4000;
const TIME_FRACTION = 0.01;

/** A frame of a periodic box costs as much as ten or twenty of its steps. */
const BOX_FRAMES = 16;
const SHOWN_MODES = 3;

/** Adds the magnitude of the solver's wall shear. The page's own, from the gradient, is too low in a thin layer. */
function withShearScalar(fields: Fields): Fields {
  if (fields.kind !== "mesh" || !fields.wallShear) return fields;
  const stress = fields.wallShear;
  const wallShear = fields.pressure.map((_, i) => Math.hypot(stress[3 * i], stress[3 * i + 1], stress[3 * i + 2]));
  return { ...fields, scalars: { ...fields.scalars, wallShear } };
}

/** The flow, with its wall shear in 3D and the real parts of its leading eigenmodes as further fields. */
function shownFields(flow: Flow, time?: number): Fields {
  const fields = withShearScalar(
    flow.fields(time, { vorticity: false, wallShear: flow.dimension === 3, readsOnly: true }),
  );
  const found = flow.eigenmodes?.();
  if (fields.kind !== "mesh" || !found) return fields;
  const components = found.stability.modes.slice(0, SHOWN_MODES).flatMap((_, mode) => {
    const [{ velocity, dimension }] = found.fields(mode);
    return [..."uvw".slice(0, dimension)].map((name, c) => [
      `mode ${mode + 1}, ${name}`,
      velocity.filter((_, i) => i % dimension === c),
    ]);
  });
  return { ...fields, scalars: { ...fields.scalars, ...Object.fromEntries(components) } };
}

/** Keeps frames of the flow, and writes report.html at the end and now and then on the way. */
class ReportRecorder implements Recorder {
  readonly name = "report";
  private readonly limits: FilmLimits;
  private film?: Film;
  /** The flow in the report that a resumed run found, and the time from which the run goes on. */
  private earlier?: [PackedScene, number];
  private dueAt = performance.now() + SHORTEST_WAIT_MS;

  constructor(
    private readonly run: Recording,
    private readonly all: readonly Recorder[],
    private readonly library: ChartLibrary,
  ) {
    const { output, domain } = run.theCase;
    const usual = domain.kind === "mesh" ? DEFAULT_LIMITS.frames : BOX_FRAMES;
    const { frames = usual, megabytes = DEFAULT_LIMITS.megabytes } = output.reportLimits ?? {};
    this.limits = { frames, megabytes };
  }

  /** The frames are in no checkpoint, which they would make several times larger. */
  open(saved?: Snapshot): void {
    const { folder, flow, ranks } = this.run;
    if (!saved || ranks.rank > 0 || !folder.list().includes(FILE)) return;
    try {
      const bytes = folder.read(FILE, (source) => {
        const whole = new Uint8Array(source.size);
        source.read(whole, 0);
        return sceneInPage(whole);
      });
      this.earlier = bytes && [decodeScene(bytes), Number(saved.time ?? flow.progress.time)];
    } catch {
      // A damaged report costs only its frames.
    }
  }

  save(): Snapshot {
    return { time: this.run.flow.progress.time };
  }

  start(): void {
    if (this.limits.frames > 0) this.capture();
  }

  step(from: number): void {
    const { theCase, flow, ranks } = this.run;
    const { time, finished } = flow.progress;
    if (theCase.time.kind === "steady" || finished) return;
    const intervals = this.film?.capacity ?? this.limits.frames;
    // One frame for each step is enough, however many times it passes.
    const due =
      intervals > 0 ? timesPassed({ every: theCase.time.end / intervals, at: [] }, from, time).at(-1) : undefined;
    if (due !== undefined) this.capture(due < time ? due : undefined);
    if (!ranks.any(performance.now() > this.dueAt)) return;
    const began = performance.now();
    this.stop(this.run.summary());
    this.dueAt = performance.now() + Math.max(SHORTEST_WAIT_MS, (performance.now() - began) / TIME_FRACTION);
  }

  stop(summary: Summary): void {
    const { theCase, series, folder, ranks, messages } = this.run;
    const [t, step, order, ...monitors] = series.columns;
    const about = {
      fluid: { viscosity: theCase.viscosity, density: theCase.density, axisymmetric: theCase.axisymmetric },
      isSteady: theCase.time.kind === "steady",
    };
    let footage: ReturnType<Film["endingWith"]> | undefined;
    try {
      if (this.run.flow.started)
        footage = ranks.collective(() => this.withFilm((film, fields) => film.endingWith(fields, about)));
    } catch (error) {
      // What made the run fail, such as a lack of memory, may also keep its fields back. The rest is still worth having.
      if (summary.status !== "failed") throw error;
    }
    const charts = this.all.flatMap((recorder) => recorder.charts?.() ?? []);
    if (ranks.rank > 0) return;
    const columns = { t, step, order, monitors: series.byName(monitors) };
    const shown = { theCase, summary, series: columns, footage, charts, notes: [...messages.notes] };
    folder.write(FILE, renderReport({ ...shown, megabytes: this.limits.megabytes }, this.library));
  }

  private capture(time?: number): void {
    this.withFilm((film, fields) => film.add(fields), time);
  }

  private withFilm<Result>(use: (film: Film, fields: Fields) => Result, time?: number): Result {
    const fields = shownFields(this.run.flow, time);
    if (!this.film?.suits(fields)) this.film = new Film(fields, this.limits, this.run.ranks);
    if (this.earlier) this.film.resume(...this.earlier);
    this.earlier = undefined;
    return use(this.film, fields);
  }
}

export function reportRecorder(run: Recording, all: readonly Recorder[]): Recorder {
  const library = run.host.chartLibrary?.();
  return library ? new ReportRecorder(run, all, library) : { name: "report" };
}
