export { type Block, build, evaluate } from './block.js';
export { chain, type Links } from './chain.js';
export { DslError } from './error.js';
export type { Configurator, Values } from './inference.js';
export { type Outline, outline } from './outline.js';
export { Predicates } from './predicates.js';
export { Properties } from './properties.js';
export { Recipes } from './recipes.js';
export {
  type EntriesOf,
  entriesOf,
  mapOf,
  type Property,
  type Schema,
  scalar,
  setOf,
  types,
  type ValueType,
} from './schema.js';
export { Scopes } from './scopes.js';
