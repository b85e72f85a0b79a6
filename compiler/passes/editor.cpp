#include "compiler/passes/editor.h"

#include <algorithm>

namespace spc::passes {
namespace {

std::pair<std::string, unsigned long> splitSuffix(const std::string& name) {
  size_t dot = name.find_last_not_of("0123456789");
  if (dot == std::string::npos || name[dot] != '.')
    return {name, 0};
  return {name.substr(0, dot), std::strtoul(name.c_str() + dot + 1, nullptr, 10)};
}

} // namespace

Editor::Editor(Circuit original) : circuit(std::move(original)) {
  for (const ir::Definition& table : circuit.tables)
    if (auto [stem, suffix] = splitSuffix(table.name); suffix != 0)
      lastSuffix_[stem] = std::max(lastSuffix_[stem], suffix);
}

Expr Editor::tabulate(Expr expr, const Exprs& variables, TableId owner) {
  const ir::Definition& origin = circuit.tables[owner];
  std::string stem = splitSuffix(origin.name).first;
  std::string name = stem + "." + std::to_string(++lastSuffix_[stem]);
  return build.read(build.appendVertex(name, origin.location, variables, expr), variables);
}

Expr Editor::tabulate(Expr expr, TableId owner) {
  Exprs shared = ir::among(circuit.tables[owner].indices, expr->freeVariables);
  return tabulate(expr, shared.size() == expr->freeVariables.size() ? shared : layoutOrder(expr), owner);
}

Expr Editor::lift(Expr expr, TableId owner) {
  Expr& read = lifted_[expr];
  if (read == nullptr)
    read = tabulate(expr, owner);
  return read;
}

Circuit Editor::finish() const { return ir::inOrder(circuit); }

Circuit rewriteBodies(const Circuit& circuit, const BodyRule& rule) {
  Editor editor(circuit);
  std::vector<ir::Definition>& tables = editor.circuit.tables;
  for (TableId id = 0; id < tables.size(); ++id) {
    if (ir::isComputed(tables[id])) {
      Expr body = rule(editor, id, tables[id].body);
      tables[id].body = body;
    }
  }
  return tables.size() == circuit.tables.size() ? std::move(editor.circuit) : editor.finish();
}

Circuit rewriteElements(const Circuit& circuit, const NodeRule& rule) {
  auto isInteger = [](Expr node) { return node->type == ir::Type::Integer; };
  return rewriteBodies(circuit, [&](Editor& editor, TableId owner, Expr body) {
    auto apply = [&](Expr node, const Exprs& operands) {
      return isInteger(node) ? node : rule(editor, owner, node, operands);
    };
    return editor.build.rewrite(body, apply, isInteger);
  });
}

Exprs layoutOrder(Expr expr) {
  std::multimap<mpz_class, Expr, std::greater<>> reads;
  for (Expr node :
       ir::postOrder(expr, [](Expr node) { return node->op == Op::Read || node->freeVariables.empty(); }))
    if (node->op == Op::Read)
      reads.emplace(ir::pointCount(ir::axesOf(node->freeVariables)), node);
  Exprs order;
  for (const auto& [size, read] : reads) {
    // From the last index back, a new variable goes just before the one that followed it.
    size_t place = order.size();
    for (size_t axis = read->operands.size(); axis-- > 0;) {
      for (Expr variable : read->operands[axis]->freeVariables) {
        if (ir::contains(order, variable))
          place = std::ranges::find(order, variable) - order.begin();
        else
          order.insert(order.begin() + place, variable);
      }
    }
  }
  return ir::concatenate(ir::without(expr->freeVariables, order), ir::among(order, expr->freeVariables));
}

} // namespace spc::passes
