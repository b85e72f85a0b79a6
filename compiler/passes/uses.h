#pragma once

#include "compiler/passes/editor.h"

namespace spc::passes {

/// For each table, whether the roots need it, through hints too. The tables are in topological order.
std::vector<bool> tablesNeededBy(const Circuit& circuit, const std::vector<TableId>& roots);

/// The tables that outputs name, and the assertions' differences and fractions.
std::vector<TableId> rootsOf(const Circuit& circuit);

/// Who reads each table, kept up to date as a pass changes bodies. What is needed only to report a
/// failed assert is not *active*, and does not count as a reader.
class Uses {
public:
  explicit Uses(const Circuit& circuit);

  bool isActive(TableId id) const { return id < tables_.size() && tables_[id].active; }
  bool isRoot(TableId id) const { return id < tables_.size() && tables_[id].root; }
  /// The active tables that read it, hints included, each with its number of distinct accesses.
  const std::map<TableId, unsigned>& readers(TableId id) const;
  /// Whether nothing needs it but one Read in one vertex or leaf.
  bool hasOneEdge(TableId id) const;

  /// Call `retire` before a body changes or goes, and `enlist` for a new or changed one.
  void enlist(TableId id);
  void retire(TableId id);

private:
  struct Entry {
    bool active = false, root = false;
    std::map<TableId, unsigned> readers;
  };

  const Circuit& circuit_;
  std::vector<Entry> tables_;
};

} // namespace spc::passes
