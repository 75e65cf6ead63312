import { differentiate } from "./expression/derivative.ts";
import { add, inOrder, multiply, number, subtract, type Term, VARIABLES, ZERO } from "./expression/term.ts";

/** f = ∂u/∂t + (u·∇)u − ν Δu + ∇p, which makes u and p a solution. */
export function manufacturedForce(
  velocity: Term[],
  pressure: Term | undefined,
  viscosity: number,
  steady: boolean,
): Term[] {
  return velocity.map((component, i) => {
    let acceleration = steady ? ZERO : differentiate(component, "t");
    let laplacian = ZERO;
    velocity.forEach((wind, j) => {
      const slope = differentiate(component, VARIABLES[j]);
      acceleration = add(acceleration, multiply(wind, slope));
      laplacian = add(laplacian, differentiate(slope, VARIABLES[j]));
    });
    const gradient = differentiate(pressure ?? ZERO, VARIABLES[i]);
    const force = add(subtract(acceleration, multiply(number(viscosity), laplacian)), gradient);
    inOrder(force); // Refuses a force that is too large now, and not in the first step.
    return force;
  });
}
