#pragma once

#include "runtime/abi/edge.h"
#include "runtime/core/algebra/random.h"

namespace spc::argument {

/// Where the prover gets its randomness, and each place at which it could depart from the protocol.
/// As it stands it is honest, with randomness from the operating system. Tests derive cheats and
/// leaks from it; nothing that a user can pass to an executable does.
class Conduct {
public:
  enum class Draw { Pad, PadBlinders, PadMask, Blinders, Mask, Salts };
  enum class Said { Coefficient, Operand, Product, Revealed, Mu, CrossTerm, Sample, PartialSum };
  /// The rows that are encoded, and then: their codeword as it is hashed, and as it is opened, if it is short
  /// enough to be kept; the rows that are combined into u; and u itself. Before them all come a packed
  /// tree's words, on which all that follows the walk's steps is based.
  enum class Stage { Rows, Codeword, OpenedCodeword, CombinedRows, Combination, Words };
  struct Place {
    static constexpr size_t pad = ~size_t{0};
    size_t tree = 0, level = 0;
  };

  virtual ~Conduct() = default;

  virtual Random& random(Draw) { return system_; }
  /// An interactive verifier's coins, in place of the hash.
  virtual Random* coins() { return nullptr; }
  virtual bool checksAsserts() const { return true; }
  virtual bool grinds() const { return true; }

  /// A private input once loaded, or a hint or a vertex once computed. A cheat overwrites it, by
  /// WritableTable::reclaim.
  virtual void alter(abi::TableId, const Table&) {}
  virtual void alter(Said, Element&) {}
  /// The table may be shared, so a cheat replaces it with an altered copy.
  virtual void alter(Stage, Place, Table&) {}

private:
  CipherRandom system_;
};

} // namespace spc::argument
