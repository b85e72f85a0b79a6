#include "compiler/plan/forms/vertex_form.h"

#include "compiler/plan/forms/limits.h"
#include "compiler/plan/forms/operands.h"

// A sumcheck runs over a box of bits, so a variable of size n also takes the values from n up to the next
// power of two. The combiner must be zero there. Every operand is zero on the padding of its own variables,
// so a product is zero if either factor is, and a sum if both terms are. A term that lacks a variable i is
// multiplied by valid(i), which is 1 below n and 0 from there on. So for i of size 3,
//
//     a[i] + 1   becomes   a[i] + valid(i),
//
// and its degree in i stays 1, where multiplying the whole combiner by valid(i) would make it 2.
namespace spc::plan {
namespace {

using NodeOp = Combiner::Op;

class FormBuilder {
public:
  FormBuilder(const abi::FieldSpec& words, const Space& space, const OperandPlanner& operands, ir::Expr one,
              VertexForm& form)
      : words_(words), space_(space), operands_(operands), one_(one), form_(form) {}

  void build(ir::Expr combiner) {
    std::map<ir::Expr, uint32_t> ids;
    for (ir::Expr node : ir::postOrder(combiner, ir::isAtom)) {
      if (node->op == ir::Op::Constant)
        ids[node] = constant(node->value);
      else if (ir::isAtom(node))
        ids[node] = operand(node->op == ir::Op::Read ? operands_.read(node) : operands_.formula(node));
      else
        ids[node] = combine(node->op == ir::Op::Add        ? NodeOp::Add
                            : node->op == ir::Op::Subtract ? NodeOp::Subtract
                                                           : NodeOp::Multiply,
                            ids.at(node->operands[0]), ids.at(node->operands[1]));
    }
    uint64_t padded = 0;
    for (const abi::Variable& variable : space_.places())
      padded |= variable.isPadded() ? variable.mask() : 0;
    uint32_t root = vanishing(ids.at(combiner), padded);
    form_.combiner = extract(nodes_, root);
  }

private:
  struct Facts {
    /// The variables that a node reads, and those on whose padding it is zero.
    uint64_t reads = 0, vanishes = 0;
    bool isOne = false;
  };

  uint32_t append(NodeOp op, uint32_t a, uint32_t b, Facts facts) {
    facts_.push_back(facts);
    return nodes_.append(op, a, b);
  }

  uint32_t constant(const mpz_class& spelling) {
    Bytes& words = form_.summand.constants;
    unsigned wordBytes = words_.base.wordBytes();
    uint32_t index = words.size() / wordBytes;
    words.resize(words.size() + wordBytes);
    abi::writeWord(words_.base.toStored(words_.embed(spelling)), &words[size_t{index} * wordBytes],
                   wordBytes);
    return append(NodeOp::Constant, index, 0, {0, spelling == 0 ? ~uint64_t{0} : 0, spelling == 1});
  }

  uint32_t operand(abi::Operand planned) {
    Facts facts{planned.mask, planned.mask};
    form_.summand.operands.push_back(std::move(planned));
    return append(NodeOp::Operand, form_.summand.operands.size() - 1, 0, facts);
  }

  uint32_t combine(NodeOp op, uint32_t a, uint32_t b) {
    const Facts &left = facts_[a], &right = facts_[b];
    return append(op, a, b,
                  {left.reads | right.reads,
                   op == NodeOp::Multiply ? left.vanishes | right.vanishes : left.vanishes & right.vanishes});
  }

  uint32_t validity(uint64_t variables) {
    std::optional<uint32_t> product;
    for (ir::Expr variable : space_.variables()) {
      if ((space_[variable].mask() & variables) == 0)
        continue;
      if (!validities_.contains(variable))
        validities_[variable] = operand(operands_.validity(variable, one_));
      product = product ? combine(NodeOp::Multiply, *product, validities_[variable]) : validities_[variable];
    }
    return *product;
  }

  /// The node, made zero on the padding of some variables. A variable's validity multiplies only
  /// terms that lack the variable, so its degree does not grow.
  uint32_t vanishing(uint32_t id, uint64_t variables) {
    uint64_t missing = variables & ~facts_[id].vanishes, inside = missing & facts_[id].reads;
    if (missing == 0)
      return id;
    if (auto found = made_.find({id, missing}); found != made_.end())
      return found->second;
    Combiner::Node node = nodes_.nodes[id];
    uint32_t result = id;
    if (inside != 0) {
      uint64_t onLeft = node.op == NodeOp::Multiply ? inside & facts_[node.a].reads : inside;
      uint32_t left = vanishing(node.a, onLeft);
      result =
          combine(node.op, left, vanishing(node.b, node.op == NodeOp::Multiply ? inside & ~onLeft : inside));
    }
    if (uint64_t outside = missing & ~inside; outside != 0)
      result = facts_[id].isOne ? validity(outside) : combine(NodeOp::Multiply, result, validity(outside));
    return made_[{id, missing}] = result;
  }

  const abi::FieldSpec& words_;
  const Space& space_;
  const OperandPlanner& operands_;
  ir::Expr one_;
  VertexForm& form_;
  Combiner nodes_;
  std::vector<Facts> facts_;
  std::map<ir::Expr, uint32_t> validities_;
  std::map<std::pair<uint32_t, uint64_t>, uint32_t> made_;
};

} // namespace

VertexForm formOf(const ir::Circuit& circuit, ir::TableId vertex, ScalarFunctions& scalars, ir::Expr one) {
  const ir::Definition& table = circuit.tables[vertex];
  ir::Summation body = ir::summationOf(table.body);
  ir::Exprs variables = table.indices;
  variables.insert(variables.end(), body.summed.begin(), body.summed.end());
  // A transfer's summed variables are the source's, and take no bits of the point.
  Space free(table.indices), whole(variables);

  VertexForm form;
  auto transfer = OperandPlanner(circuit, scalars, free).transfer(body);
  const Space& space = transfer ? free : whole;
  if (space.bits() > mostPointBits)
    throw ir::CircuitError(table.location, "'" + table.name +
                                               "' is too large to run: its indices and sums range over 2^" +
                                               std::to_string(space.bits()) + " points, and the limit is 2^" +
                                               std::to_string(mostPointBits));
  form.summand.bits = space.bits();
  form.summand.summedBits = space.bits() - free.bits();
  form.summand.variables = space.places();
  if (transfer) {
    form.isTransfer = true;
    form.summand.operands = {std::move(*transfer)};
    form.combiner.append(NodeOp::Operand, 0);
  } else {
    FormBuilder(scalars.words(), space, OperandPlanner(circuit, scalars, space), one, form)
        .build(body.combiner);
  }
  return form;
}

VertexForm identityForm(abi::TableId table, unsigned bits, bool isExtension) {
  VertexForm form;
  form.summand.bits = bits;
  form.summand.operands = {{lowMask(bits), isExtension, abi::Edge::identity(table, bits)}};
  form.combiner.append(NodeOp::Operand, 0);
  return form;
}

std::vector<uint32_t> VertexForm::factorOperands() const {
  std::vector<uint32_t> operands;
  for (uint32_t node : factorNodes(combiner))
    if (combiner.nodes[node].op == NodeOp::Operand)
      operands.push_back(combiner.nodes[node].a);
  return operands;
}

uint64_t VertexForm::degreeIn(unsigned bit) const {
  return degreeRange(combiner, [&](uint32_t operand) { return (summand.operands[operand].mask >> bit) & 1; })
      .second;
}

std::vector<uint32_t> factorNodes(const Combiner& combiner) {
  std::vector<bool> isFactor(combiner.nodes.size());
  isFactor.back() = true;
  std::vector<uint32_t> factors;
  for (uint32_t id = combiner.nodes.size(); id-- > 0;) {
    const Combiner::Node& node = combiner.nodes[id];
    if (isFactor[id] && node.op == NodeOp::Multiply)
      isFactor[node.a] = isFactor[node.b] = true;
    else if (isFactor[id])
      factors.push_back(id);
  }
  return {factors.rbegin(), factors.rend()};
}

Combiner extract(const Combiner& combiner, uint32_t root, std::vector<uint32_t>* operands) {
  Combiner part;
  std::map<uint32_t, uint32_t> ids;
  std::function<uint32_t(uint32_t)> copy = [&](uint32_t id) {
    if (auto found = ids.find(id); found != ids.end())
      return found->second;
    Combiner::Node node = combiner.nodes[id];
    if (!node.isLeaf()) {
      node.a = copy(node.a);
      node.b = copy(node.b);
    } else if (node.op == NodeOp::Operand && operands != nullptr) {
      operands->push_back(node.a);
      node.a = operands->size() - 1;
    }
    return ids[id] = part.append(node.op, node.a, node.b);
  };
  copy(root);
  return part;
}

std::pair<uint64_t, uint64_t> degreeRange(const Combiner& combiner,
                                          const std::function<uint64_t(uint32_t)>& operandDegree) {
  constexpr uint64_t saturated = uint64_t{1} << 62;
  std::vector<std::pair<uint64_t, uint64_t>> ranges;
  ranges.reserve(combiner.nodes.size());
  for (const Combiner::Node& node : combiner.nodes) {
    if (node.isLeaf()) {
      uint64_t degree = node.op == NodeOp::Operand ? operandDegree(node.a) : 0;
      ranges.emplace_back(degree, degree);
      continue;
    }
    auto [a, b] = std::pair(ranges[node.a], ranges[node.b]);
    if (node.op == NodeOp::Multiply)
      ranges.emplace_back(std::min(a.first + b.first, saturated), std::min(a.second + b.second, saturated));
    else
      ranges.emplace_back(std::min(a.first, b.first), std::max(a.second, b.second));
  }
  return ranges.back();
}

} // namespace spc::plan
