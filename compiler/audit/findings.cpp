#include "compiler/audit/findings.h"

#include <algorithm>

namespace spc::audit {

Findings::Findings(const System& system) : system_(system) {
  std::map<std::string, size_t> places;
  for (const auto& [table, entries] : system.hintTables)
    declarations_[table] =
        places.try_emplace(gates::placeOf(system.circuit.tables[table].location), places.size())
            .first->second;
}

Harm Findings::harmTo(size_t declaration) const {
  auto found = worst_.find(declaration);
  return found == worst_.end() ? Harm::None : kept_[found->second].harm;
}

bool Findings::isSettled(GateId hint) const {
  return harmTo(declarationOf(hint)) == (system_.outputs.empty() ? Harm::MovesNoOutput : Harm::ForgesOutput);
}

Finding Findings::describe(const Assignment& assignment) const {
  Finding finding;
  bool isSeen = false;
  for (const auto& [gate, honest] : assignment.changedGates()) {
    auto note = [&](Changes& changes, const Entry& entry) {
      changes[entry.owner].push_back({entry.position, honest, system_.network.value(gate).number});
    };
    if (auto hint = system_.hints.find(gate); hint != system_.hints.end())
      note(system_.isOwn[hint->second.owner] ? finding.hints : finding.libraryHints, hint->second);
    for (auto [output, end] = system_.outputs.equal_range(gate); output != end; ++output)
      note(finding.outputs, output->second);
    isSeen |= !system_.network[gate].isRandom() && system_.seenByProgram.contains(gate);
  }
  for (auto& [output, entries] : finding.outputs)
    std::ranges::sort(entries, {}, &ChangedEntry::position);
  finding.harm = !finding.outputs.empty()           ? Harm::ForgesOutput
                 : isSeen || !finding.hints.empty() ? Harm::MovesNoOutput
                                                    : Harm::StaysInLibrary;
  return finding;
}

std::set<size_t> Findings::newsOf(const Finding& finding) const {
  std::set<size_t> declarations;
  for (const Changes* hints : {&finding.hints, &finding.libraryHints})
    for (const auto& [table, entries] : *hints)
      if (finding.harm > harmTo(declarations_.at(table)))
        declarations.insert(declarations_.at(table));
  return declarations;
}

void Findings::consider(Assignment& assignment) {
  if (newsOf(describe(assignment)).empty() || !assignment.passesAfresh())
    return;
  for (size_t declaration : newsOf(kept_.emplace_back(describe(assignment))))
    worst_[declaration] = kept_.size() - 1;
}

std::vector<Finding> Findings::worstFirst() const {
  std::set<size_t> positions;
  for (const auto& [declaration, position] : worst_)
    positions.insert(position);
  std::vector<Finding> findings;
  for (Harm harm : {Harm::ForgesOutput, Harm::MovesNoOutput, Harm::StaysInLibrary})
    for (size_t position : positions)
      if (kept_[position].harm == harm)
        findings.push_back(kept_[position]);
  return findings;
}

} // namespace spc::audit
