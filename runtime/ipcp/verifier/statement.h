#pragma once

#include "runtime/ipcp/verifier/protocol.h"

namespace spc::ipcp {

/// The tables that the verifier knows, padded and over E: those that follow from the public inputs,
/// and, once they are set, the claimed outputs and the program's challenges.
class Statement {
public:
  Statement(const Protocol& protocol, Inputs publicInputs);

  void setOutputs(const Outputs& outputs);
  /// Fills each challenge table, in order, with what `draw` gives for its name and size.
  void setChallenges(const std::function<Elements(const std::string&, uint64_t)>& draw);

  const Table& table(uint32_t id) const { return tables_[id]; }
  /// The extension of a public table.
  Element valueAt(uint32_t id, const Point& point) const;
  /// For each padded entry, the padded position that it copies, or -1. It is tabulated when first asked for.
  const std::vector<int64_t>& wiring(uint32_t id) const;
  /// The table that a wiring makes of `source`.
  Table rearrange(uint32_t id, const Table& source) const;
  /// Of the public inputs. It lets parties that were given different ones say so.
  const Digest& digest() const { return digest_; }

  const Protocol& protocol;

private:
  struct Wirings;

  /// Fills the wired tables whose sources are of this kind.
  void rewire(PublicTable::Kind changed);

  std::vector<Table> tables_;
  std::shared_ptr<Wirings> wirings_;
  Digest digest_{};
};

/// Statement::digest from the inputs alone, unless the plan greets with tables. docs/ipcp-wire.md defines it.
Digest digestOfInputs(const abi::Interface& interface, const Inputs& publicInputs);

} // namespace spc::ipcp
