export { bcdBytes } from "./bcd.js";
export { combine, evaluate, EvaluationError, relocatable } from "./evaluate.js";
export type { Environment, Relocatable, Value } from "./evaluate.js";
export { floatBytes } from "./float.js";
export type { FloatFormat } from "./float.js";
export { add, fits, normalize, subtract } from "./integer.js";
export type { Integer, Operation } from "./integer.js";
export { leb128Size, writeLeb128 } from "./leb128.js";
export { binary, integer, symbol, unary } from "./tree.js";
export type {
  Binary,
  BinaryOperator,
  Expression,
  Group,
  Here,
  IntegerLiteral,
  Modified,
  NumericReference,
  Reference,
  RegisterReference,
  Span,
  SymbolReference,
  Unary,
  UnaryOperator,
} from "./tree.js";
