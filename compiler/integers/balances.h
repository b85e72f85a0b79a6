#pragma once

#include "compiler/integers/emitter.h"

// The pieces from which balances are made.
namespace spc::integers {

/// One element that stands for a tuple: the first part, plus each other times a challenge. Two different
/// tuples get the same one only by a chance that the planner counts, since it is a polynomial in the
/// challenges.
class Fingerprint {
public:
  Fingerprint(Emitter& emit, size_t parts);
  Expr of(const Exprs& parts) const;

private:
  ir::Builder build_;
  Exprs mixers_;
};

/// The images of the variables, each of which must take fewer values than the field has.
Exprs imagesOf(const Emitter& emit, const Exprs& variables);

/// Entries that each go to one position of a table. For use in a hint.
struct Scattered {
  Exprs variables;
  /// An integer for each axis of the table, within it.
  Exprs position;
  Expr weight = nullptr;
};

/// A hint over `axes`, which are variables, with the total weight that goes to each position. The prover's
/// work is the entries plus the table, and not their product.
Expr totalsOf(Emitter& emit, const std::string& name, const Exprs& axes, const std::vector<Scattered>& parts,
              const std::optional<Range>& range);

/// A table of keys, and all the keys that are looked up in it.
class LookupTable {
public:
  /// `key` is over the variables `axes`.
  LookupTable(Exprs axes, Expr key, Payer payer) : axes_(std::move(axes)), key_(key), payer_(payer) {}

  /// A key that is asked as often as the characteristic would count as not asked at all.
  bool hasRoomFor(const Emitter& emit, const Exprs& variables) const;
  /// `position` is where the honest prover finds the key.
  void ask(Emitter& emit, const Exprs& variables, Expr key, const Exprs& position);
  /// Each asked key weighs 1, and each key of the table minus the number of times that it is asked.
  Balance balance(Emitter& emit) const;

private:
  Exprs axes_;
  Expr key_;
  Payer payer_;
  std::vector<Tally> asked_;
  std::vector<Scattered> positions_;
  mpz_class count_;
};

} // namespace spc::integers
