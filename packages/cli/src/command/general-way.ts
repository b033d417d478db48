/** What the command needs once its plans are not enough. It is the way into the bundle's second script. */
export { assemble } from "../assembler/assemble.js";
export { adoptPlans } from "../assembler/saved-plans.js";
