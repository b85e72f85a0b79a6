#include "compiler/elaborate/symbols.h"

#include <fmt/core.h>

namespace spc::elaborate {

void SymbolTable::close() {
  for (const auto& [name, symbol] : scopes_.back())
    ended_[name] = symbol.declaration;
  scopes_.pop_back();
}

std::optional<syntax::Span> SymbolTable::declare(ast::Name& name, std::optional<unsigned> assignableIn,
                                                 unsigned outward) {
  size_t level = scopes_.size() - 1 - outward;
  Symbols& scope = scopes_[level];
  uint32_t index = level == moduleScope ? globals_++ : scope.size();
  auto [entry, isNew] = scope.try_emplace(name.text, Symbol{index, name.span, assignableIn});
  name.slot = {level == moduleScope ? ast::Slot::global : outward, entry->second.index};
  return isNew ? std::nullopt : std::optional(entry->second.declaration);
}

void SymbolTable::import(const Symbols& exported) {
  for (const auto& [name, symbol] : exported) {
    Symbol& known =
        scopes_[importScope].try_emplace(name, Symbol{symbol.index, symbol.declaration}).first->second;
    if (known.index != symbol.index)
      known.rival = symbol.declaration;
  }
}

Symbols SymbolTable::exported() const {
  Symbols own = scopes_[moduleScope];
  std::erase_if(own, [](const auto& entry) { return entry.first.starts_with('_'); });
  return own;
}

const Symbol* SymbolTable::bind(ast::Name& name) const {
  for (size_t level = scopes_.size(); level-- > 0;)
    if (auto found = scopes_[level].find(name.text); found != scopes_[level].end()) {
      uint32_t hops = scopes_.size() - 1 - level;
      name.slot = {level <= moduleScope ? ast::Slot::global : hops, found->second.index};
      return &found->second;
    }
  return nullptr;
}

syntax::Diagnostic SymbolTable::explainUnknown(const ast::Name& name) const {
  syntax::Diagnostic diagnostic{name.span, "unknown name " + text::quote(name.text)};
  std::vector<std::string> visible;
  for (size_t level = scopes_.size(); level-- > 0;)
    for (const auto& entry : scopes_[level])
      visible.push_back(entry.first);
  diagnostic.help = syntax::suggest(name.text, visible);
  if (std::string_view word = name.text; word.size() > 2 && (word[0] == 'u' || word[0] == 'i') &&
                                         word.size() <= 5 &&
                                         word.find_first_not_of("0123456789", 1) == std::string_view::npos)
    diagnostic.help =
        fmt::format("the type of that width is '{}int({})'", word[0] == 'u' ? 'u' : 's', word.substr(1));
  if (auto ended = ended_.find(name.text); ended != ended_.end()) {
    diagnostic.notes.push_back({ended->second, "this declaration has gone out of scope"});
    if (ended->second.position().line == name.span.position().line)
      diagnostic.help = "'sum' and 'prod' stop at '+' and '-'; put the whole term in brackets";
  }
  return diagnostic;
}

} // namespace spc::elaborate
