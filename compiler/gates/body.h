#pragma once

#include "compiler/gates/unroller.h"

#include <span>

namespace spc::gates {

/// Evaluates one table's body. A node is computed on demand, and again only once one of its variables has
/// moved.
class Unroller::Body {
public:
  Body(Unroller& unroller, ir::TableId table);

  /// It stays valid until the next call.
  const Term& at(uint64_t position);

private:
  using SlotId = uint32_t;
  struct Slot {
    ir::Expr node;
    std::vector<SlotId> operands, variables;
    Term term;
    /// When it was last computed or, for a variable, moved. Zero for never.
    uint64_t time = 0;
    bool readsOwnTable = false;
    /// Room for all operands but the last.
    std::array<Term, 2> earlier;
  };

  void move(SlotId variable, uint64_t position);
  const Term& term(SlotId id);
  void compute(Slot& slot);
  Term reduce(const Slot& slot);
  void forEachPoint(std::span<const SlotId> variables, const std::function<void()>& visit);
  void access(Slot& slot);
  /// Count, Find or Sorted.
  Term accessRow(const Slot& slot);
  /// The row-major position that indices give on the table's first axes.
  Term positionOf(ir::TableId table, std::span<const SlotId> indices);
  /// The index, with a fault unless it is below the size.
  Term checked(const Term& index, uint64_t size);

  Unroller& unroller_;
  Network& network_;
  ir::TableId table_;
  bool isHint_;
  std::vector<Slot> slots_;
  std::vector<SlotId> indices_;
  SlotId root_ = 0;
  uint64_t clock_ = 0;
  /// A hint's entry that is not there yet may be there at the next point. So once it has asked for one, or
  /// for a whole row of its own, all that it has computed from its own entries is out of date at the next.
  bool awaitsEntries_ = false;
  uint64_t outdatedAt_ = 0;
};

} // namespace spc::gates
