// Proves the result of a public program for a small processor, which starts on a private memory. It
// reveals the result, and that the program halts within `steps`: not when, nor which way it went.
// The sample program finds the greatest common divisor of the first two words.
//
//   spc run examples/processor.spc program=examples/data/euclid.csv memory='[1071, 462, 0, 0]'

param instructions = 12;
param words = 4;
param steps = 64;

// An instruction is an operation, and the address of a word or of another instruction.
input program[instructions, 2]: u8;
witness memory[words]: u16;

let [halt, load, store, add, subtract, remainder, jump, jump_if_zero] = 0..8;

// A state is the program counter, the accumulator, and then the memory.
circuit step(state, time) {
  let [counter, accumulator] = [state[0], state[1]];
  let cells = state[2..2 + words];
  let [operation, address] = program[counter];
  assert operation <= jump_if_zero, "there is no such operation";

  let word = if operation != halt && operation < jump then cells[address] else 0;
  let result = if operation == load then word
    else if operation == add then accumulator + word
    else if operation == subtract then accumulator - word
    else if operation == remainder then accumulator % word
    else accumulator;
  let jumps = operation == jump || operation == jump_if_zero && accumulator == 0;
  let next = if operation == halt then counter else if jumps then address else counter + 1;
  return [next, result] ++ [if operation == store && address == a then accumulator else cells[a] for a: words];
}

// The type makes a run false if any word overflows.
let last = scan(step, [0, 0] ++ memory, steps, u16)[steps];
assert program[last[0], 0] == halt, "the program has not halted";

output result = last[1];
