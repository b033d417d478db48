/** The flags of a row in a line table. `SET_ADDRESS` states the address in full, which restarts the numbering of views at one address. */
export const LINE = Object.freeze({
  IS_STATEMENT: 1,
  BASIC_BLOCK: 2,
  PROLOGUE_END: 4,
  EPILOGUE_BEGIN: 8,
  SET_ADDRESS: 16,
});
