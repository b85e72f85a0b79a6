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

/// Keeps the present order, but pulls each table ahead of its first reader.
std::vector<TableId> readersLast(const Circuit& circuit) {
  std::vector<TableId> order;
  std::vector<bool> seen(circuit.tables.size());
  std::vector<std::pair<TableId, std::vector<TableId>>> path;
  auto enter = [&](TableId id) {
    if (seen[id])
      return;
    seen[id] = true;
    Expr body = circuit.tables[id].body;
    path.emplace_back(id, body != nullptr ? ir::tablesUsed(body) : std::vector<TableId>{});
    std::ranges::sort(path.back().second, std::greater{});
  };
  for (TableId root = 0; root < circuit.tables.size(); ++root) {
    enter(root);
    while (!path.empty()) {
      auto& [id, pending] = path.back();
      if (pending.empty()) {
        order.push_back(id);
        path.pop_back();
      } else {
        TableId next = pending.back();
        pending.pop_back();
        enter(next);
      }
    }
  }
  return order;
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

Circuit Editor::finish() const { return keepTables(circuit, readersLast(circuit)); }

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

Circuit keepTables(const Circuit& circuit, const std::vector<TableId>& order,
                   const std::map<TableId, TableId>& aliases) {
  Circuit result{circuit.field,        circuit.domains,    {}, circuit.outputs, circuit.assertions,
                 circuit.nextVariable, circuit.typedValues};
  std::vector<TableId> newIds(circuit.tables.size());
  for (TableId id : order) {
    newIds[id] = result.tables.size();
    result.tables.push_back(circuit.tables[id]);
  }
  for (auto [id, alias] : aliases)
    newIds[id] = newIds[alias];
  ir::Builder build(result);
  auto renumber = [&](Expr node, const Exprs& operands) {
    return ir::isAccess(node) && newIds[node->id] != node->id
               ? build.access(node->op, newIds[node->id], operands)
               : nullptr;
  };
  for (ir::Definition& table : result.tables)
    if (table.body != nullptr)
      table.body = build.rewrite(table.body, renumber);
  for (ir::Output& output : result.outputs)
    output.table = newIds[output.table];
  for (ir::Assertion& assertion : result.assertions) {
    assertion.difference = newIds[assertion.difference];
    assertion.side = newIds[assertion.side];
    for (ir::Shown& shown : assertion.shown)
      shown.table = newIds[shown.table];
    for (ir::FractionPart& part : assertion.fractions)
      part = {.weight = newIds[part.weight], .pole = newIds[part.pole], .key = newIds[part.key]};
  }
  return result;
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
