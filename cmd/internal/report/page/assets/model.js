// The data that player.go writes into the page, and a machine that steps it.
// A literal is twice the position of a node in a loop's circuit, plus 1 if it is negated.

/**
 * @typedef {object} Model
 * @property {Loop[]} loops The plant alone, and then under its feedback if it has one.
 * @property {Row[]} rows
 * @property {number[]} start The bits of the first state.
 * @property {number[][]} script The value of each control at each time of the run that the page opens with.
 * @property {number} repeat The time to which the script returns after its last, or NONE.
 * @property {number} settle The steps for which a command is held before the outputs must meet it, or NONE if chance sets no bound.
 * @property {boolean} witness The script is a witness, and so survives a reset.
 */

/**
 * @typedef {object} Loop
 * @property {string} title
 * @property {number[]} gates For each node, operands first: its kind of gate, and two literals.
 * @property {number[]} state The literal of each state bit.
 * @property {number[]} next The literal of its next value.
 */

/**
 * @typedef {object} Row
 * @property {string} name As in a CSV trace.
 * @property {string} caption
 * @property {string} kind
 * @property {boolean} integer
 * @property {number} low
 * @property {number} high
 * @property {(number[] | null)[]} reads For each loop, the literals of the value less low, the lowest bit first.
 * @property {(number[] | null)[]} drives For each loop, the variables that the row's control sets, likewise.
 * @property {boolean} [drawn] Chance sets its control afresh at each step.
 * @property {boolean} [tied] It is drawn, and an assumption reads it.
 * @property {number[]} [weights] The chance of each value from low, if they are not even.
 * @property {number} control Its position among the controls, or NONE.
 * @property {number} reference For an output, the row that it should equal, or NONE.
 * @property {number} lag The steps after which it should.
 * @property {number} waiver For an output, the row that tells when it is waived, or NONE.
 * @property {string} [tag] A few characters to show beside the name.
 * @property {boolean} [blamed] The witness is about this row.
 */

/**
 * @typedef {object} Frame One loop at one time.
 * @property {Uint8Array} state
 * @property {Uint8Array} next
 * @property {Float64Array} values Of each row; NaN where the loop has no such signal.
 */

export const NONE = -1;

// The numbers of circuit.And and circuit.Xor.
const AND = 2;
const XOR = 3;

/**
 * Works out one step of a loop.
 * @param {Model} model
 * @param {number} k The position of the loop.
 * @param {Uint8Array} state
 * @param {number[]} controls
 * @returns {Frame}
 */
export function evaluate(model, k, state, controls) {
  const { gates, state: stateBits, next } = model.loops[k];
  const nodes = new Uint8Array(gates.length / 3);
  /** @param {number} literal */
  const bit = (literal) => nodes[literal >> 1] ^ (literal & 1);

  stateBits.forEach((literal, i) => {
    nodes[literal >> 1] = state[i];
  });
  for (const row of model.rows) {
    row.drives[k]?.forEach((literal, place) => {
      nodes[literal >> 1] = (controls[row.control] - row.low) >>> place & 1;
    });
  }
  for (let n = 0, at = 0; n < nodes.length; n++, at += 3) {
    if (gates[at] === AND) {
      nodes[n] = bit(gates[at + 1]) & bit(gates[at + 2]);
    } else if (gates[at] === XOR) {
      nodes[n] = bit(gates[at + 1]) ^ bit(gates[at + 2]);
    }
  }
  const values = Float64Array.from(model.rows, (row) =>
    row.reads[k]?.reduce((sum, literal, place) => sum + bit(literal) * 2 ** place, row.low) ?? controls[row.control] ?? NaN);
  return { state, next: Uint8Array.from(next, bit), values };
}
