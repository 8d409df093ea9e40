export { type Environment, dotenvLookup, envLookup } from './variables/environment';
export type { Source, UnsetHelp } from './variables/faults';
export { type Variable, type VariableKind, findPlaceholders, placeholderFor } from './variables/placeholder';
export { type Lookup, placeholdersIn, resolveVariables } from './variables/resolve';
export { withoutSecrets } from './variables/without-secrets';
