import { SolverError } from "../errors.ts";
import type { Doubles } from "../kernel/kernel.ts";
import type { Model } from "./model.ts";
import type { Equation, EquationSolver, Goal } from "./solve/equation.ts";
import { nodePositions } from "./space/sampler.ts";
import { solveSteady } from "./steady.ts";

/** The step that finds the first pressure, as a share of the flow's time scale. */
const INSTANT = 1e-6;
/** A projection that changes the field by more than this share is reported. */
const NOTICEABLE = 1e-3;

/** A new vector with the case's initial velocity at the nodes. Its size counts toward the model's typical speed. */
export function interpolateInitial(model: Model): Doubles {
  const { space, theCase } = model;
  const vector = space.kernel.doubles(space.size);
  if (theCase.initial.kind !== "velocity") return vector;
  const positions = nodePositions(space);
  theCase.initial.velocity.forEach((component, c) => {
    component.fill(vector.view, positions, space.dimension, 0, c, space.dimension);
  });
  space.subdomain?.unify(vector);
  model.speed = Math.max(model.speed, space.norm([1], [vector]) / Math.sqrt(space.volume));
  return vector;
}

/** Turns the interpolated field into a state that meets the constraints, with the pressure that belongs to it. */
export function* completeInitial(model: Model, solver: EquationSolver, state: Doubles): Generator<void> {
  const { space, constraints, loads, theCase } = model;
  const { kernel } = space;
  const instant = INSTANT * model.scales.time;
  const shift = 1 / instant;
  const [past, work] = [kernel.doubles(space.size), kernel.doubles(space.size)];
  // Solves for `work`, from the state and with it as the history.
  function* stepFromState(equation: Equation, time: number, goal: Goal): Generator<void> {
    kernel.combine(past, [-shift], [state]);
    kernel.combine(work, [1], [state]);
    constraints.impose(work, time);
    const failure = yield* solver.solve({ ...equation, past }, work, goal);
    if (failure) throw new SolverError(`The initial state was not found: ${failure}. Check the initial field.`);
  }

  const { kind } = theCase.initial;
  if (kind === "steady" || kind === "stokes") {
    yield* solveSteady(model, solver, state, kind);
  } else {
    yield* stepFromState({ form: { shift } }, 0, { accuracy: 1e-13, reduction: 1, patience: 3 });
    const change = space.norm([1, -1], [work, state]) / Math.max(space.norm([1], [work]), space.norm([1], [state]));
    if (change > NOTICEABLE && kind === "rest") {
      model.context.note(
        "The boundaries move fluid at t = 0, so the run starts from the flow that they set off at once.",
      );
    } else if (change > NOTICEABLE) {
      model.context.note(
        "The initial velocity was projected to be divergence-free and to meet the boundary values, " +
          `which changed it by ${Number((100 * change).toPrecision(2))}%.`,
      );
    }
    state.view.set(work.view.subarray(0, space.pressureStart));
  }

  loads.evaluate(instant);
  const equation = { form: model.form(shift, "explicit"), wind: state, load: loads.total };
  yield* stepFromState(equation, instant, { accuracy: 1, reduction: 1e-6, patience: 3 });
  state.view.set(work.view.subarray(space.pressureStart), space.pressureStart);
  kernel.release(past, work);
}
