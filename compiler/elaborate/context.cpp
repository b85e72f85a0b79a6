#include "compiler/elaborate/context.h"

#include "compiler/elaborate/tests.h"
#include "compiler/ir/analysis.h"
#include "runtime/base/support/bits.h"

#include <fmt/core.h>

#include <algorithm>

namespace spc::elaborate {

bool leafCanRead(const ir::Definition& table) {
  return table.kind == ir::Kind::Challenge || table.kind == ir::Kind::Constant ||
         (table.kind == ir::Kind::Input && table.axes.empty());
}

Context::Context(const Options& options, syntax::Sources& sources, syntax::Diagnostics& diagnostics)
    : options(options), sources(sources), diagnostics(diagnostics) {
  circuit.field = *abi::BaseField::named("goldilocks");
}

std::vector<syntax::Note> Context::callChain(bool withLibrary) const {
  std::vector<syntax::Note> chain;
  for (const Activation* call = activation; call != nullptr; call = call->caller) {
    unsigned repeats = 1;
    for (; call->caller != nullptr && call->caller->site == call->site; call = call->caller)
      ++repeats;
    if (!withLibrary && isInLibrary(call->site))
      continue;
    if (call->callee == nullptr)
      chain.push_back({call->site, "in the module imported here"});
    else
      chain.push_back({call->site, fmt::format("in '{}', called here{}", call->callee->name.text,
                                               repeats > 1 ? fmt::format(" {} times", repeats) : "")});
  }
  constexpr size_t shownAtEachEnd = 4;
  if (chain.size() > 2 * shownAtEachEnd + 1) {
    chain[shownAtEachEnd] = {{}, fmt::format("and {} more calls", chain.size() - 2 * shownAtEachEnd)};
    chain.erase(chain.begin() + shownAtEachEnd + 1, chain.end() - shownAtEachEnd);
  }
  return chain;
}

void Context::reportWithCalls(syntax::Diagnostic diagnostic) {
  std::ranges::move(callChain(true), std::back_inserter(diagnostic.notes));
  diagnostics.report(std::move(diagnostic));
}

void Context::fail(syntax::Diagnostic diagnostic) {
  reportWithCalls(std::move(diagnostic));
  throw Failure{};
}

void Context::fail(Span span, std::string message, std::string help, std::vector<syntax::Note> notes) {
  fail({span, std::move(message), std::move(help), std::move(notes)});
}

void Context::mismatch(const Operand& found, std::string_view wanted, std::string help) {
  std::vector<syntax::Note> notes;
  if (const auto* view = found.value.as<ViewPtr>()) {
    if (help.empty())
      help = "to read an entry, give it " + counted((*view)->dimensions.size(), "more index", "more indices");
    if (!(*view)->name.empty())
      notes.push_back({(*view)->declaration, fmt::format("'{}' is declared here", (*view)->name)});
  } else if (found.value.is<Nothing>()) {
    help = "the call that gave this ended without 'return'";
  }
  fail(found.span, fmt::format("expected {}, found {}", wanted, describe(found.value)), std::move(help),
       std::move(notes));
}

void Context::exhaust(Span span, std::string message, std::string help) {
  reportWithCalls({span, std::move(message), std::move(help)});
  throw FatalFailure{};
}

void Context::refuseSteps() {
  exhaust(statement, fmt::format("compiling this takes more than the limit of {} steps", limits::steps),
          "'for' and 'in' unroll at compile time; an index such as 'i: n' does not");
}

ir::Expr Context::made(ir::Expr expr, Span span, uint64_t nodes) {
  constexpr uint64_t stepsPerNode = 80, stepsPerLimb = 4;
  uint64_t limbs = mpz_size(expr->range.low.get_mpz_t()) + mpz_size(expr->range.high.get_mpz_t());
  spend(nodes * (stepsPerNode + expr->freeVariables.size() + stepsPerLimb * limbs));
  if (expr->depth <= limits::expressionDepth)
    return expr;
  ir::Expr read = longExpressions.named(expr, span);
  if (read == nullptr)
    fail(span, fmt::format("this expression is deeper than the limit of {}", limits::expressionDepth),
         "collect the terms with 'sum' or 'prod', or give a part a vertex of its own");
  return read;
}

ir::Exprs Context::nodesOf(ir::Expr expr) {
  constexpr uint64_t stepsPerVisit = 8;
  ir::Exprs nodes = ir::postOrder(expr);
  spend(stepsPerVisit * nodes.size());
  longExpressions.noteWalk(nodes);
  return nodes;
}

const abi::BaseField& Context::field(Span use) {
  if (fieldFirstUse_.source == nullptr)
    fieldFirstUse_ = use;
  return circuit.field;
}

void Context::chooseField(abi::BaseField field, Span declaration) {
  if (fieldDeclaration_.source != nullptr)
    fail(declaration, "the field is chosen twice", {}, {{fieldDeclaration_, "it is first chosen here"}});
  if (fieldFirstUse_.source != nullptr)
    fail(declaration, "the field is chosen after it has been used", "move this above every table and domain",
         {{fieldFirstUse_, "it is first used here"}});
  fieldDeclaration_ = declaration;
  circuit.field = std::move(field);
}

ir::TableId Context::declare(ir::Definition table, Span declaration) {
  constexpr uint64_t stepsPerTable = 200;
  spend(stepsPerTable + table.name.size());
  unsigned bits = 0,
           mostBits = ir::isComputed(table) || table.sparse ? limits::tableBits : limits::storedTableBits;
  for (const ir::Axis& axis : table.axes)
    bits += ceilLog2(axis.size);
  if (bits > mostBits)
    fail(declaration, fmt::format("this table takes {} bits to index, and the limit is {}", bits, mostBits));

  ir::TableId id = circuit.tables.size();
  TableOrigin origin{.declaration = declaration, .iteration = iteration()};
  if (trial != nullptr && activation != nullptr)
    trial->calls[id] = callChain(false);
  if (table.kind == ir::Kind::Challenge)
    origin.challenge = id;
  if (table.body != nullptr) {
    SPC_ASSERT(ir::without(table.body->freeVariables, table.indices).empty());
    for (ir::Expr node : nodesOf(table.body))
      if (ir::isAccess(node) && node->id != id)
        origin.reads.push_back(node->id);
    for (ir::TableId read : origin.reads)
      origin.challenge = origin.challenge ? origin.challenge : origins_[read].challenge;
  }
  table.location = location(declaration);
  origins_.push_back(std::move(origin));
  return builder.append(std::move(table));
}

ir::TableId Context::declareBody(ir::Kind kind, std::string name, const ir::Exprs& indices, ir::Expr body,
                                 Span span, std::optional<ir::Range> range) {
  return declare({.kind = kind,
                  .name = std::move(name),
                  .axes = ir::axesOf(indices),
                  .indices = indices,
                  .body = body,
                  .range = std::move(range)},
                 span);
}

void Context::defineLater(ir::TableId hint, ir::Expr body) {
  circuit.tables[hint].body = body;
  origins_[hint].reads = ir::tablesUsed(body);
  isOutOfOrder = true;
}

ir::TableId Context::constantTable(ir::Definition table, Span use) {
  uint64_t hash = 0;
  for (const mpz_class& entry : *table.entries)
    hash = (hash ^ (hash >> 32) ^ static_cast<uint64_t>(entry.get_si())) * 0x9e3779b97f4a7c15 + 1;
  for (auto [known, end] = constantsByHash_.equal_range(hash); known != end; ++known) {
    const ir::Definition& other = circuit.tables[known->second];
    spend(table.entries->size());
    if (other.axes == table.axes && other.holdsSpellings == table.holdsSpellings &&
        *other.entries == *table.entries)
      return known->second;
  }
  return constantsByHash_.emplace(hash, declare(std::move(table), use))->second;
}

ir::Axis Context::domainAxis(ir::Domain domain) {
  uint64_t size = domain.elements.size();
  if (domain.elements == std::vector<mpz_class>{0, 1})
    return {size};
  auto [known, isNew] = domainsByElements_.try_emplace(domain.elements, circuit.domains.size());
  if (isNew)
    circuit.domains.push_back(std::move(domain));
  return {size, known->second};
}

ir::Location Context::location(Span span) {
  syntax::Position position = span.position();
  spend(position.column / 8);
  return {span.source->path(), position.line, position.column};
}

void Context::nameIterations() {
  for (ir::Assertion& assertion : circuit.assertions)
    if (const std::string& turn = origins_[assertion.difference].iteration; !turn.empty())
      assertion.message += (assertion.message.empty() ? "" : ", ") + turn;
}

bool Context::isInLibrary(Span span) const {
  return !options.standardLibrary.empty() && span.source->path().starts_with(options.standardLibrary + "/");
}

Span Context::outsideLibrary(Span span) const {
  for (const Activation* call = activation; call != nullptr && isInLibrary(span); call = call->caller)
    span = call->site;
  return span;
}

syntax::Note Context::declarationNote(ir::TableId table) const {
  return {origin(table).declaration, fmt::format("'{}' is declared here", circuit.tables[table].name)};
}

void Context::refuseChallenge(ir::TableId table, Span span, std::string_view what) {
  if (std::optional<ir::TableId> challenge = isBeingDeclared(table) ? std::nullopt : origin(table).challenge)
    fail(span, fmt::format("{} cannot depend on a challenge", what),
         "challenges are drawn after the hints and the outputs are fixed, so only asserts can use them",
         {declarationNote(*challenge)});
}

} // namespace spc::elaborate
