#pragma once

#include "compiler/passes/pipeline.h"

// The passes that the normal form needs, in the order in which they run. Each works alone on any
// well-formed circuit. They rewrite Vertex and Leaf bodies, and leave hints as written.
namespace spc::passes {

/// Turns typed operations, ranges and conditions into hints and equations. It adds hints, unlike the others.
ir::Circuit lowerIntegers(const ir::Circuit& circuit, const Options& options);

/// Gives each output and assertion that names another kind of table a vertex that copies it.
ir::Circuit wrapRoots(const ir::Circuit& circuit);

/// Turns a long list of expressions, which a variable indexes, into a table.
ir::Circuit tabulateLists(const ir::Circuit& circuit, const abi::ProofVersion& version);

/// Turns Select on elements into arithmetic.
ir::Circuit lowerSelects(const ir::Circuit& circuit);

/// Unrolls a tiny Product, and turns any other into a tree of vertices.
ir::Circuit lowerProducts(const ir::Circuit& circuit);

/// Turns DomainValue into a Read of a Constant table.
ir::Circuit lowerDomainValues(const ir::Circuit& circuit);

/// Distributes FromInteger over + - * and Select, and turns FromInteger(Lookup) into Read.
ir::Circuit distributeIntegers(const ir::Circuit& circuit);

/// Makes a vertex of each Sum that is not a whole body, and joins a Sum of a Sum.
ir::Circuit liftSums(const ir::Circuit& circuit);

/// Splits a combiner of huge degree in one variable into vertices.
ir::Circuit splitDegrees(const ir::Circuit& circuit);

/// Over packed bits, splits a combiner until it has degree 2 in its highest variables.
ir::Circuit splitBitProducts(const ir::Circuit& circuit);

/// Over packed bits, makes vertices read each table of a large witness tree through a copy.
ir::Circuit mergePrivateReads(const ir::Circuit& circuit);

/// Drops the tables that no output or assertion needs, but for Input, Witness and Committed ones.
ir::Circuit removeDeadTables(const ir::Circuit& circuit);

} // namespace spc::passes
