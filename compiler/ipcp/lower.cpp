#include "compiler/ipcp/lower.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/builder.h"
#include "compiler/plan/forms/operands.h"

namespace spc::ipcp {
namespace {

using ir::Expr;
using Node = Vertex::Node;
using Op = Vertex::Op;
using Projections = std::vector<Projection>;

/// A vertex under construction, with the digits of each of its index variables, highest first.
struct Draft {
  Vertex vertex;
  std::map<Expr, Projections> digits;
  std::map<Expr, Node> nodes;
};

/// `position`, which lies below `size`, if it is affine in the variables or is that modulo `size`.
std::optional<AffinePosition> affinePosition(Expr position, const ir::Exprs& variables, uint64_t size) {
  bool wraps = position->op == ir::Op::Modulo && position->operands[1]->op == ir::Op::Constant &&
               position->operands[1]->value == size;
  ir::AffineForm form = ir::affineForm(wraps ? position->operands[0] : position);
  AffinePosition affine{form.constant, std::vector<mpz_class>(variables.size()), wraps};
  for (const auto& [term, coefficient] : form.terms) {
    auto found = std::ranges::find(variables, term);
    if (found == variables.end())
      return std::nullopt;
    affine.coefficients[found - variables.begin()] = coefficient;
  }
  return affine;
}

class Lowering {
public:
  Lowering(ir::Circuit circuit, plan::FunctionSet& functions)
      : circuit_(std::move(circuit)), builder_(circuit_),
        scalars_(circuit_, abi::FieldSpec::extend(circuit_.field, 1), functions) {}

  Graph run() {
    std::vector<uint32_t> claimed;
    for (const ir::Output& output : circuit_.outputs) {
      Edge edge =
          addPublic({PublicTable::Kind::Output, output.name, layoutOf(circuit_.tables[output.table].axes),
                     static_cast<uint32_t>(claimed.size())});
      targets_.emplace(output.table, edge);
      claimed.push_back(edge.target);
    }
    for (const ir::Assertion& assertion : circuit_.assertions)
      if (assertion.proved)
        addVertex(combinerVertex(assertion.difference, VertexPlan::Role::Assertion));
    for (size_t i = 0; i < claimed.size(); ++i) {
      Vertex root = combinerVertex(circuit_.outputs[i].table, VertexPlan::Role::Output);
      root.plan.claimed = claimed[i];
      addVertex(std::move(root));
    }
    return std::move(graph_);
  }

private:
  Layout layoutOf(const std::vector<ir::Axis>& axes) {
    Layout layout;
    for (const ir::Axis& axis : axes) {
      bool isRange = axis.domain == ir::noDomain;
      layout.extents.push_back(axis.size);
      layout.padded.push_back(isRange ? powerOfTwo(ceilLog2(axis.size)) : axis.size);
      if (isRange)
        layout.sets.insert(layout.sets.end(), ceilLog2(axis.size), bitSet);
      else
        layout.sets.push_back(graph_.setOf(circuit_.domains[axis.domain].elements));
    }
    return layout;
  }

  /// Whether an axis's position is spelt by bits.
  bool isBinary(const ir::Axis& axis) {
    return axis.domain == ir::noDomain || graph_.setOf(circuit_.domains[axis.domain].elements) == bitSet;
  }

  Edge addPublic(PublicTable table) {
    graph_.plan.publics.push_back(std::move(table));
    return {Edge::To::Public, static_cast<uint32_t>(graph_.plan.publics.size() - 1)};
  }

  Edge addVertex(Vertex vertex) {
    graph_.vertices.push_back(std::move(vertex));
    return {Edge::To::Vertex, static_cast<uint32_t>(graph_.vertices.size() - 1)};
  }

  /// An edge to a table, as yet without projections.
  Edge targetOf(ir::TableId id) {
    if (auto found = targets_.find(id); found != targets_.end())
      return found->second;
    const ir::Definition& table = circuit_.tables[id];
    if (ir::isComputed(table))
      return targets_[id] = isWholeWiring(table) ? wired(table.body, table)
                                                 : addVertex(combinerVertex(id, VertexPlan::Role::Inner));
    Layout layout = layoutOf(table.axes);
    if (!plan::isPrivateLeaf(table)) {
      auto kind = table.kind == ir::Kind::Challenge ? PublicTable::Kind::Challenge : PublicTable::Kind::Given;
      return targets_[id] = addPublic({.kind = kind,
                                       .name = table.name,
                                       .layout = layout,
                                       .source = id,
                                       .isIdentity = listsItsDomain(table)});
    }
    Vertex witness{{.kind = VertexPlan::Kind::Witness, .name = table.name, .layout = layout, .source = id},
                   table.location};
    return targets_[id] = addVertex(std::move(witness));
  }

  bool listsItsDomain(const ir::Definition& table) const {
    return table.kind == ir::Kind::Constant && table.holdsSpellings && table.axes.size() == 1 &&
           table.axes[0].domain != ir::noDomain &&
           *table.entries == circuit_.domains[table.axes[0].domain].elements;
  }

  bool isInlined(Expr read) const {
    const ir::Definition& table = circuit_.tables[read->id];
    return table.kind == ir::Kind::Leaf && table.body->op != ir::Op::Sum;
  }

  /// Whether the table is just the wired vertex that its body would need.
  bool isWholeWiring(const ir::Definition& table) {
    Expr body = table.body;
    if (body->op != ir::Op::Read || isInlined(body) || body->freeVariables != table.indices)
      return false;
    Draft draft;
    declare(draft, table.indices);
    return !project(draft, body);
  }

  void declare(Draft& draft, const ir::Exprs& variables) {
    for (Expr variable : variables) {
      Projections& digits = draft.digits[variable];
      for (SetId set : layoutOf({variable->axis}).sets)
        digits.push_back(draft.vertex.addVariable(set));
    }
  }

  Vertex combinerVertex(ir::TableId id, VertexPlan::Role role) {
    const ir::Definition& table = circuit_.tables[id];
    Draft draft{{{.role = role, .name = table.name, .layout = layoutOf(table.axes)}, table.location}};
    ir::Summation body = ir::summationOf(table.body);
    declare(draft, table.indices);
    declare(draft, body.summed);
    Node value = translate(draft, body.combiner, table);
    SPC_ASSERT(value == draft.vertex.combiner.root());
    for (Expr variable : body.summed)
      excludePadding(draft, variable);
    if (role != VertexPlan::Role::Inner)
      for (Expr variable : table.indices)
        excludePadding(draft, variable);
    return std::move(draft.vertex);
  }

  Node bitValue(Vertex& vertex, Projection bit) { return vertex.read(graph_.tableOn(bitSet, {0, 1}, bit)); }

  /// Multiplies by the multilinear extension of `variable < size`, built from the lowest bit up.
  void excludePadding(Draft& draft, Expr variable) {
    uint64_t size = variable->axis.size;
    if (variable->axis.domain != ir::noDomain || std::has_single_bit(size))
      return;
    Vertex& vertex = draft.vertex;
    const Projections& digits = draft.digits.at(variable);
    vertex.multiplyBy([&] {
      Node one = vertex.constant(1), isLess = 0;
      for (size_t lowest = std::countr_zero(size), bit = lowest; bit < digits.size(); ++bit) {
        Node set = bitValue(vertex, digits[digits.size() - 1 - bit]);
        Node clear = vertex.apply(Op::Subtract, one, set);
        if (bit == lowest)
          isLess = clear;
        else if ((size >> bit & 1) != 0)
          isLess = vertex.apply(Op::Add, clear, vertex.apply(Op::Multiply, set, isLess));
        else
          isLess = vertex.apply(Op::Multiply, clear, isLess);
      }
      return isLess;
    });
  }

  Node translate(Draft& draft, Expr combiner, const ir::Definition& owner) {
    for (Expr expr :
         ir::postOrder(combiner, [&](Expr e) { return ir::isAtom(e) || draft.nodes.contains(e); })) {
      if (draft.nodes.contains(expr))
        continue;
      Op op = expr->op == ir::Op::Add ? Op::Add : expr->op == ir::Op::Subtract ? Op::Subtract : Op::Multiply;
      Node node = ir::isAtom(expr) ? translateAtom(draft, expr, owner)
                                   : draft.vertex.apply(op, draft.nodes.at(expr->operands[0]),
                                                        draft.nodes.at(expr->operands[1]));
      draft.nodes.emplace(expr, node);
    }
    return draft.nodes.at(combiner);
  }

  Node translateAtom(Draft& draft, Expr atom, const ir::Definition& owner) {
    if (atom->op == ir::Op::Constant)
      return draft.vertex.constant(atom->value);
    if (atom->op == ir::Op::Read && isInlined(atom)) {
      const ir::Definition& leaf = circuit_.tables[atom->id];
      return translate(draft, builder_.substitute(leaf.body, leaf.indices, atom->operands), owner);
    }
    if (atom->op == ir::Op::Read) {
      std::optional<Edge> edge = project(draft, atom);
      return draft.vertex.read(edge ? *edge : onFreeVariables(draft, atom, wired(atom, owner)));
    }
    SPC_ASSERT(atom->op == ir::Op::FromInteger);
    Expr integer = atom->operands[0];
    if (integer->op == ir::Op::Variable && integer->axis.size > 1 && isBinary(integer->axis))
      return integerValue(draft.vertex, draft.digits.at(integer));
    if (!derived_.contains(atom))
      derived_[atom] = addPublic({.kind = PublicTable::Kind::Formula,
                                  .name = "formula",
                                  .layout = layoutOf(ir::axesOf(atom->freeVariables)),
                                  .formula = scalars_.element(atom->freeVariables, atom)});
    return draft.vertex.read(onFreeVariables(draft, atom, derived_[atom]));
  }

  Node integerValue(Vertex& vertex, const Projections& bits) {
    Node value = bitValue(vertex, bits[0]);
    for (size_t i = 1; i < bits.size(); ++i) {
      Node doubled = vertex.apply(Op::Add, value, value);
      value = vertex.apply(Op::Add, doubled, bitValue(vertex, bits[i]));
    }
    return value;
  }

  static Edge onFreeVariables(const Draft& draft, Expr atom, Edge edge) {
    for (Expr variable : atom->freeVariables)
      for (Projection digit : draft.digits.at(variable))
        edge.projections.push_back(digit);
    return edge;
  }

  /// The read as one edge, if each digit of each index is a variable or a constant.
  std::optional<Edge> project(const Draft& draft, Expr read) {
    Edge edge = targetOf(read->id);
    for (size_t i = 0; i < read->operands.size(); ++i) {
      const ir::Axis& axis = circuit_.tables[read->id].axes[i];
      Expr index = read->operands[i];
      std::optional<Projections> digits;
      if (isBinary(axis))
        digits = placeBits(draft, index, ceilLog2(axis.size));
      else if (index->op == ir::Op::Variable && index->axis == axis)
        digits = draft.digits.at(index);
      // Fixing a vertex's variable may need a selector, and one for each element of H is too many.
      else if (index->op == ir::Op::Constant && edge.to == Edge::To::Public)
        digits = Projections{{false, static_cast<uint32_t>(index->value.get_ui())}};
      if (!digits)
        return std::nullopt;
      edge.projections.insert(edge.projections.end(), digits->begin(), digits->end());
    }
    return edge;
  }

  /// The bits of an index such as 8 i + 2 j + 1, in which no two terms meet.
  std::optional<Projections> placeBits(const Draft& draft, Expr index, unsigned width) {
    ir::AffineForm form = ir::affineForm(index);
    Projections bits(width);
    if (width == 0)
      return bits;
    if (form.constant < 0 || form.constant >= powerOfTwo(width))
      return std::nullopt;
    for (unsigned bit = 0; bit < width; ++bit)
      bits[width - 1 - bit] = {false, static_cast<uint32_t>(mpz_tstbit(form.constant.get_mpz_t(), bit))};
    for (const auto& [term, coefficient] : form.terms) {
      if (term->op != ir::Op::Variable || !isBinary(term->axis) || mpz_popcount(coefficient.get_mpz_t()) != 1)
        return std::nullopt;
      const Projections& digits = draft.digits.at(term);
      size_t top = mpz_scan1(coefficient.get_mpz_t(), 0) + digits.size();
      for (size_t i = 0; i < digits.size(); ++i) {
        if (top > width || bits[width - top + i] != Projection{false, 0})
          return std::nullopt;
        bits[width - top + i] = digits[i];
      }
    }
    return bits;
  }

  /// The table, on the read's free variables, of what it reads.
  Edge wired(Expr read, const ir::Definition& owner) {
    if (auto found = derived_.find(read); found != derived_.end())
      return found->second;
    Edge source = targetOf(read->id);
    const ir::Definition& table = circuit_.tables[read->id];
    Layout from = layoutOf(table.axes), to = layoutOf(ir::axesOf(read->freeVariables));
    Expr position = builder_.integer(0);
    for (size_t i = 0; i < from.padded.size(); ++i)
      position =
          builder_.add(builder_.multiply(position, builder_.integer(from.padded[i])), read->operands[i]);
    auto wiring = static_cast<uint32_t>(graph_.plan.wirings.size());
    graph_.plan.wirings.push_back(
        {to, scalars_.position(read->freeVariables, {position}, {from.paddedEntries()})});
    graph_.positions.push_back(affinePosition(position, read->freeVariables, from.paddedEntries()));

    std::string name = table.name + ".wired";
    if (source.to == Edge::To::Public)
      return derived_[read] = addPublic({PublicTable::Kind::Wired, name, to, source.target, wiring});
    Vertex vertex = readerOf(Edge::To::Vertex, source.target, from);
    vertex.plan.kind = VertexPlan::Kind::Wired;
    vertex.plan.name = name;
    vertex.plan.layout = to;
    vertex.plan.source = wiring;
    vertex.location = owner.location;
    return derived_[read] = addVertex(std::move(vertex));
  }

  ir::Circuit circuit_;
  ir::Builder builder_;
  plan::ScalarFunctions scalars_;
  Graph graph_;
  std::map<ir::TableId, Edge> targets_;
  /// The tables made for formulas and for wired reads.
  std::map<Expr, Edge> derived_;
};

} // namespace

Graph lowerToGraph(ir::Circuit circuit, plan::FunctionSet& functions) {
  return Lowering(std::move(circuit), functions).run();
}

} // namespace spc::ipcp
