#pragma once

#include "runtime/argument/prover/encoder.h"
#include "runtime/argument/prover/row_polynomials.h"

namespace spc::argument {

/// Works out and visits only those blocks of the codeword that hold some increasing `positions`. The blocks
/// have 2^leastBits columns or more.
void encodeAround(const RowPolynomials& polynomials, std::span<const uint64_t> positions, unsigned leastBits,
                  const Codeword::Visit& visit);

} // namespace spc::argument
